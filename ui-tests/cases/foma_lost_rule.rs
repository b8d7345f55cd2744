#![deny(deprecated)]

fst_macros::grammar! {
    mod g: foma r"
        regex {st} (->) {sh} ;
    "
}

fn main() {}
