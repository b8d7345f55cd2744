//! Prints the plural of each noun on the command line.

use english_nouns::{Tag, inflect};

fn main() {
    for noun in std::env::args().skip(1) {
        match inflect(&noun, &[Tag::N, Tag::Pl]).first() {
            Some(plural) => println!("{plural}"),
            None => println!("{noun}?"),
        }
    }
}
