#![deny(deprecated)]

fst_macros::grammar! {
    mod g: twolc r#"
        Alphabet a b c a:b ;
        Sets Vowel = a ;
        Rules
        "r" a:b <=> Vowl _ Vowel ;
    "#
}

fn main() {}
