fst_macros::grammar!(#[fst(allow = "unusd")] mod g: regex "a");

fn main() {}
