fst_macros::grammar! {
    mod g: lexd r"
        PATTERNS
        A B
        C
        LEXICON A
        a
    "
}

fn main() {}
