#![deny(deprecated)]

fst_macros::grammar! {
    mod g: xfst r"
        regex 0 -> e || t _ s ;
    "
}

fn main() {}
