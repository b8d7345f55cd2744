fst_macros::grammar! {
    mod g: sfst r"
        $=x$ = a*
        $=x$
    "
}

fn main() {}
