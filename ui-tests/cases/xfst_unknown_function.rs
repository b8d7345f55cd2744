fst_macros::grammar! {
    mod g: xfst r"
        define Twice(X) X X ;
        regex Twise(a) ;
    "
}

fn main() {}
