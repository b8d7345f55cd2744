fst_macros::grammar! {
    mod g: lexd r"
        PATTERNS
        A
        PATTERN A
        [a]
        LEXICON A
        b
    "
}

fn main() {}
