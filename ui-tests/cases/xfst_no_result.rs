fst_macros::grammar! {
    mod g: xfst r"
        define A a ;
    "
}

fn main() {}
