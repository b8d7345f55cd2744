fst_macros::grammar! {
    mod g: sfst r"
        $stem$ = a
        $stme$
    "
}

fn main() {}
