//! An SFST program, with a lexicon file and a separately compiled part, and no Makefile.

fst_macros::include_grammar!(mod german: "sfst/verbs.fst");

fn main() {
    for word in ["sagst", "redest", "arbeitete"] {
        for reading in &german::analyze(word) {
            println!("{word}: {reading}");
        }
    }
}
