#![deny(deprecated)]

fst_macros::grammar! {
    mod g: foma r"
        regex a @ b ;
    "
}

fn main() {}
