fst_macros::grammar! {
    mod g: xfst r"
        regex a:b -> c ;
    "
}

fn main() {}
