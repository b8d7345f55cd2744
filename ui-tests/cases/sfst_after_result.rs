fst_macros::grammar! {
    mod g: sfst r"
        a
        b
    "
}

fn main() {}
