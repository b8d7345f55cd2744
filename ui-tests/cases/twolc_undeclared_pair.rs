fst_macros::grammar! {
    #[fst(deny = "undeclared-pair")]
    mod g: twolc r#"
        Alphabet a b c a:b ;
        Rules
        "r" a:c <=> b _ ;
    "#
}

fn main() {}
