fst_macros::grammar!(#[fst(engine = Code)] mod g: regex "[a|b]^6000");

fn main() {}
