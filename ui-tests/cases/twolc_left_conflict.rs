#![deny(deprecated)]

fst_macros::grammar! {
    mod g: twolc r#"
        Alphabet a c a:b a:c ;
        Rules
        "r" a:b <= c _ ;
        "s" a:c <= c _ c ;
    "#
}

fn main() {}
