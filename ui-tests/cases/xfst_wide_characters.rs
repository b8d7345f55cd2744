fst_macros::grammar! {
    mod g: xfst r"
        regex	{日本語} ] ;
    "
}

fn main() {}
