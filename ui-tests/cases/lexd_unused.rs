#![deny(deprecated)]

fst_macros::grammar! {
    mod g: lexd r"
        PATTERNS
        [a]
        LEXICON B
        b
    "
}

fn main() {}
