fst_macros::grammar! {
    mod g: lexd r"
        LEXICON A
        a
    "
}

fn main() {}
