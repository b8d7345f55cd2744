fst_macros::grammar! {
    mod g: xfst r"
        regex a^1000000000 ;
    "
}

fn main() {}
