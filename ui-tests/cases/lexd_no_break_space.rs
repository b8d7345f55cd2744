#![deny(deprecated)]

fst_macros::grammar! {
    mod g: lexd r"
        PATTERNS
        [a b]
    "
}

fn main() {}
