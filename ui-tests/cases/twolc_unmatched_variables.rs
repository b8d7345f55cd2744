fst_macros::grammar! {
    mod g: twolc r#"
        Alphabet a b c a:b ;
        Rules
        "r" X:Y => _ ; where X in ( a b ) Y in ( c ) matched ;
    "#
}

fn main() {}
