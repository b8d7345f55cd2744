//! Builds the grammars that the manual's examples use.

fn main() {
    fst_build::Grammar::new("finnish")
        .sources(["grammar/finnish.lexd", "grammar/finnish.twol"])
        .expect("grammar/tests.tsv")
        .build();
}
