#![deny(deprecated)]

fst_macros::grammar! {
    mod g: xfst r"
        regex “Noun” ;
    "
}

fn main() {}
