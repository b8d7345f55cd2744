#![deny(deprecated)]

fst_macros::grammar! {
    mod g: xfst r"
        define Vowel a | e ;
        regex Vowel Vowl ;
    "
}

fn main() {}
