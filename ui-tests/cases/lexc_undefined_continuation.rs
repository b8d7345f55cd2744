#![deny(deprecated)]

fst_macros::grammar! {
    mod g: lexc r"
        LEXICON Root
        oak Nuon ;
        Noun ;
        LEXICON Noun
        # ;
    "
}

fn main() {}
