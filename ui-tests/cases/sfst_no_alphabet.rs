fst_macros::grammar! {
    mod g: sfst r"
        !a
    "
}

fn main() {}
