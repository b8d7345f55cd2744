fst_macros::grammar!(#[fst(resolve_lft)] mod g: regex "a");

fn main() {}
