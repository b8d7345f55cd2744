fst_macros::grammar! {
    #[fst(deny = "right-arrow-conflict")]
    mod g: twolc r#"
        Alphabet a b c a:b ;
        Rules
        "r" a:b => c _ ;
        "s" a:b => _ c ;
    "#
}

fn main() {}
