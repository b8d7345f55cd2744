fst_macros::grammar! {
    mod g: lexd r"
        PATTERNS
        Nuon
        LEXICON Noun
        cat
    "
}

fn main() {}
