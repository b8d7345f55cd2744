#![deny(deprecated)]

fst_macros::grammar!(mod g: sfst "$x$ = a\nb");

fn main() {}
