#![deny(deprecated)]

fst_macros::grammar! {
    mod g: lexd r"
        PATTERNS
        A[plurl]
        LEXICON A
        a[plural]
    "
}

fn main() {}
