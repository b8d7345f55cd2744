fst_macros::grammar! {
    mod g: lexc r#"
        LEXICON Root
        oak # "weight: heavy" ;
    "#
}

fn main() {}
