fst_macros::include_grammar!("g.lexd");

fn main() {}
