fst_macros::grammar! {
    mod g: xfst r"
        regex [0::-1]* ;
    "
}

fn main() {}
