//! Both engines give the same results.

/// Compiles the source twice, and compares on every short string of `symbols` and on a long one.
macro_rules! alike {
    ($($name:ident: $symbols:literal, $source:literal;)*) => {$(
        #[test]
        fn $name() {
            fst_macros::grammar!(#[fst(engine = Code, allow = "warnings")] mod code: regex $source);
            fst_macros::grammar!(#[fst(engine = Tables, allow = "warnings")] mod tables: regex $source);
            let mut found = 0;
            for word in strings($symbols) {
                let results = format!("{:?}", (code::analyze(&word), code::generate(&word), code::accepts(&word)));
                assert_eq!(results, format!("{:?}", (tables::analyze(&word), tables::generate(&word), tables::accepts(&word))), "{word}");
                found += code::generate(&word).len();
            }
            assert!(found > 0);
        }
    )*};
}

fn strings(symbols: &str) -> Vec<String> {
    let longer = |words: &Vec<String>| {
        Some(
            words
                .iter()
                .flat_map(|word| {
                    symbols
                        .split(' ')
                        .map(move |symbol| format!("{word}{symbol}"))
                })
                .collect(),
        )
    };
    std::iter::successors(Some(vec![String::new()]), longer)
        .take(5)
        .flatten()
        .chain(["a".repeat(30)])
        .collect()
}

alike! {
    straight_runs: "ab c d e", "{abcd}:{x} | {abe} | {abcc}:{é}";
    wildcards: "a b ä z", "[a -> b || _ ?] .o. [z -> 0]";
    long_symbols: "a <n> < <p> n>", "[a | %< | \"<n>\":b | \"<p>\":0 a]*";
    weights_and_ambiguity: "a b c", "[a:b::0.1 | a:c::0.2 | {ab}:c::0.3 | b]*";
    flags: "a b c", "[a \"@P.F.A@\" | b \"@N.F.A@\" | c:a \"@U.F.A@\" | c:b \"@D.F@\"]*";
    many_paths: "a b", "[a:b | a:0 0:b]*";
    endless: "a", "a [0:b | 0:c]*";
}
