fst_macros::grammar! {
    mod g: pyfoma r"
        $vowel = [ae]
        $vowl
    "
}

fn main() {}
