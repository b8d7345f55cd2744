fst_macros::grammar! {
    mod g: pyfoma r"
        $^rewrite(a:b, longset = True)
    "
}

fn main() {}
