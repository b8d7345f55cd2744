fst_macros::include_grammar!(mod g: "g.lexx");

fn main() {}
