fst_macros::grammar!(mod g: "a");

fn main() {}
