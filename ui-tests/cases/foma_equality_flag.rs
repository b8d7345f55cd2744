fst_macros::grammar!(mod g: foma r#"regex a "@E.Case.Number@" ;"#);

fn main() {}
