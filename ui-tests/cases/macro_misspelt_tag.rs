fst_macros::grammar!(mod g: lexd "PATTERNS\n[a<pl>:as]");

fn main() {
    let _ = g::inflect("a", &[g::Tag::Plural]);
}
