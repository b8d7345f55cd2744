fst_macros::grammar! {
    mod g: lexd r"
        PATTERNS
        A(1) A(2)
        LEXICON A(2)
        a b
        c
    "
}

fn main() {}
