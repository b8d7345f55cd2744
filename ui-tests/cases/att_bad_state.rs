fst_macros::grammar! {
    mod g: att r"
        0 one a b
    "
}

fn main() {}
