fst_macros::grammar!(#[fst(deny(warnings))] mod g: xfst "regex 0 -> b ;");

fn main() {}
