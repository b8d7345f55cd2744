fst_macros::grammar!(#[fst(deny = "unused")] mod g: sfst "$x$ = a\nb");

fn main() {}
