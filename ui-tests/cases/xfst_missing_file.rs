fst_macros::grammar! {
    mod g: xfst r"
        source nowhere.xfst
    "
}

fn main() {}
