fst_macros::grammar! {
    mod g: foma r"
        regex (∀x)(x ∈ a) ;
    "
}

fn main() {}
