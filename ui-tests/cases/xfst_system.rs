fst_macros::grammar! {
    mod g: xfst r"
        system rm -r .
    "
}

fn main() {}
