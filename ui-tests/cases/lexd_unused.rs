fst_macros::grammar! {
    #[fst(deny = "unused")]
    mod g: lexd r"
        PATTERNS
        [a]
        LEXICON B
        b
    "
}

fn main() {}
