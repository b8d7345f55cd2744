fst_macros::grammar! {
    mod g: twolc r"
        Alphabt a ;
    "
}

fn main() {}
