fst_macros::grammar! {
    mod g: lexc r"
        LEXICON Root
        oak: ;
    "
}

fn main() {}
