#![deny(deprecated)]

fst_macros::grammar! {
    mod g: xfst r#"
        regex a:"{A}" ;
    "#
}

fn main() {}
