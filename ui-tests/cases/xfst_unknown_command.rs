fst_macros::grammar! {
    mod g: xfst r"
        regx a ;
    "
}

fn main() {}
