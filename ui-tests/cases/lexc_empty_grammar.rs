#![deny(deprecated)]

fst_macros::grammar! {
    mod g: lexc r"
        LEXICON Root
        oak Root ;
    "
}

fn main() {}
