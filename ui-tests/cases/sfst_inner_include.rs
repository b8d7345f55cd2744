fst_macros::grammar!(mod g: sfst r#"a | #include "more.fst""#);

fn main() {}
