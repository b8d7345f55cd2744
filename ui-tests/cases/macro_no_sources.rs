fst_macros::include_grammar!(mod g);

fn main() {}
