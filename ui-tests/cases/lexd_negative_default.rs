fst_macros::grammar! {
    mod g: lexd r"
        PATTERNS
        A
        LEXICON A
        a[-x]
    "
}

fn main() {}
