fst_macros::grammar!(#[fst(deny(warnings))] mod g: xfst "define A a ; regex b ;");

fn main() {}
