//! A grammar written in the Rust file: English plurals, with typed tags.

fst_macros::grammar! {
    mod english: lexd r"
        PATTERNS
        Noun [<n>:] Number

        LEXICON Noun
        cat
        fox
        city

        LEXICON Number
        <sg>:
        <pl>:{E}s
    ", twolc r#"
        Alphabet a c f i o s t x y y:i %{E%}:e %{E%}:0 ;
        Rules
        "e after a sibilant or a y"
        %{E%}:e <=> [ s | x | y: ] _ ;
        "y becomes i"
        y:i <=> _ %{E%}: ;
    "#
}

use english::Tag;

fn main() {
    for reading in &english::analyze("cities") {
        println!(
            "cities: {} {:?}",
            reading.lemma(),
            reading.tags().collect::<Vec<_>>()
        );
    }
    for form in &english::inflect("fox", &[Tag::N, Tag::Pl]) {
        println!("more than one fox: {form}");
    }
}
