fst_macros::grammar! {
    mod g: sfst r#"
        "<nowhere.a>"
    "#
}

fn main() {}
