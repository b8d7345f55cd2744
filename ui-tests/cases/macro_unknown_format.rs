fst_macros::grammar!(mod g: lexx "a");

fn main() {}
