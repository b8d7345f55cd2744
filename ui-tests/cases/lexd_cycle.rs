fst_macros::grammar! {
    mod g: lexd r"
        PATTERNS
        A
        PATTERN A
        [a] A
    "
}

fn main() {}
