fst_macros::grammar! {
    mod g: xfst r"
        regex a | b ;
        regex a ;
        assert test equivalent
    "
}

fn main() {}
