#![deny(deprecated)]

fst_macros::grammar! {
    mod g: sfst r"
        ALPHABET = a b
        <>:b ^-> (a__a)
    "
}

fn main() {}
