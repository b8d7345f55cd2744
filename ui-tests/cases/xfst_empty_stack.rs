fst_macros::grammar! {
    mod g: xfst r"
        invert net
    "
}

fn main() {}
