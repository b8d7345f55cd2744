#![deny(deprecated)]

fst_macros::grammar! {
    mod g: twolc r#"
        Alphabet a b c a:b ;
        Sets V = a ;
        V = b ;
        Rules
        "r" a:b => V _ ;
    "#
}

fn main() {}
