#![deny(deprecated)]

fst_macros::grammar! {
    mod g: lexc r"
        Multichar_Symbols +Noun
        LEXICON Root
        oak+Nuon:oak # ;
    "
}

fn main() {}
