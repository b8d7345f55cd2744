fst_macros::grammar! {
    mod g: lexc r"
        LEXICON Root
        oak<n> # ;
    "
}

fn main() {}
