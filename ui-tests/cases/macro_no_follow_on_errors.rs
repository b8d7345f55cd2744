fst_macros::grammar!(mod g: regex "[a");

fn main() {
    let mut readings = g::inflect("a", &[g::Tag::N]);
    g::analyze_into("a", &mut readings);
    for reading in &readings {
        println!("{} {:?}", reading.lemma(), reading.tags().next());
    }
}
