fst_macros::grammar! {
    mod g: lexd r"
        PATTERNS
        A(3)
        LEXICON A(2)
        a b
    "
}

fn main() {}
