#![deny(deprecated)]

fst_macros::grammar! {
    mod g: sfst r"
        $x$ = a & b
        $x$ | c
    "
}

fn main() {}
