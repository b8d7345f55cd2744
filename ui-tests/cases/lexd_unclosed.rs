fst_macros::grammar! {
    mod g: lexd r"
        PATTERNS
        (A [b]
        LEXICON A
        a
    "
}

fn main() {}
