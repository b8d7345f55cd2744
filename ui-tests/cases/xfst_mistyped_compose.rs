fst_macros::grammar! {
    mod g: xfst r"
        regex a ,o, b ;
    "
}

fn main() {}
