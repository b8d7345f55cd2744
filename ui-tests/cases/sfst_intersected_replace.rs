#![deny(deprecated)]

fst_macros::grammar! {
    mod g: sfst r"
        ALPHABET = a b c
        $1$ = a:b ^-> (b__)
        $2$ = a:c ^-> (c__)
        $1$ & $2$
    "
}

fn main() {}
