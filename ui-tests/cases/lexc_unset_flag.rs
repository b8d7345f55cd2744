#![deny(deprecated)]

fst_macros::grammar! {
    mod g: lexc r"
        Multichar_Symbols @R.Case.Gen@
        LEXICON Root
        oak@R.Case.Gen@ # ;
    "
}

fn main() {}
