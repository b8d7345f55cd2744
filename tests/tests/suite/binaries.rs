//! The other tools' compiled files, in and out. CI also tries ours on the tools themselves.

use fst_build::Compiled;
use fst_tests::{Direction, check, compile, grammar, look_up};

const EXTENSIONS: [&str; 3] = ["hfst", "hfstol", "fomabin"];
const SOURCE: &str =
    r#"("@P.F.A@" {un}) {tie} ["@R.F.A@" "+Neg":0 | "@D.F@"] | z [? - q] "+Guess":0 ;"#;

fn saved(compiled: &Compiled, extension: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("g").with_extension(extension);
    compiled.save(&path).unwrap();
    std::fs::read(path).unwrap()
}

#[test]
fn flags_wildcards_and_symbols_on_no_arc_survive() {
    let compiled = compile(&[("g.regex", SOURCE)]);
    for extension in EXTENSIONS {
        // The name says nothing of the format.
        let read = compile(&[("g.bin", saved(&compiled, extension))]);
        let analyses = look_up(&read, Direction::Analyze, "tie untie zж zq");
        assert_eq!(analyses, "tie untie+Neg zж+Guess -", "{extension}");
    }
}

#[test]
fn weights_survive_in_hfst() {
    let compiled = compile(&[("g.regex", "a:b::1.5 | c:b::0.25")]);
    for extension in ["hfst", "hfstol"] {
        let read = compile(&[("g.bin", saved(&compiled, extension))]);
        assert_eq!(look_up(&read, Direction::Analyze, "b"), "c/0.25,a/1.5");
    }
}

#[test]
fn foma_loses_weights_with_a_warning() {
    let folder = tempfile::tempdir().unwrap();
    let warnings = compile(&[("g.regex", "a::1")])
        .save(folder.path().join("g.fomabin"))
        .unwrap();
    assert_eq!(warnings.iter().next().unwrap().code(), "lossy");
}

#[test]
fn a_truncated_binary_is_an_error() {
    let compiled = compile(&[("g.regex", SOURCE)]);
    for extension in EXTENSIONS {
        let bytes = saved(&compiled, extension);
        for length in (0..bytes.len()).step_by(7) {
            let (grammar, _folder) = grammar(&[("g.hfst", &bytes[..length])]);
            assert!(grammar.compile().is_err(), "{length} bytes of {extension}");
        }
    }
}

#[test]
fn damage_is_an_error_or_another_grammar() {
    let compiled = compile(&[("g.regex", SOURCE)]);
    let mut rng = fastrand::Rng::with_seed(1);
    for extension in EXTENSIONS {
        let sound = saved(&compiled, extension);
        let mut refused = 0;
        for _ in 0..150 {
            let mut bytes = sound.clone();
            bytes[rng.usize(..sound.len())] = [0, 0x7f, 0xff, rng.u8(..)][rng.usize(..4)];
            let (grammar, _folder) = grammar(&[("g.hfst", &bytes)]);
            refused += usize::from(grammar.max_size(100_000).compile().is_err());
        }
        assert!(refused > 0);
    }
}

#[test]
fn each_tool_has_its_own_epsilon() {
    check(
        "g.att",
        &[
            ("0\t1\ta\tε\t0.000000\t\n1\t0.000000\n", "a", ""),
            ("0\t1\ta\t<>\n1\t2\tb\tc\n2\n", "ab", "c"),
            ("0\t1\ta\t<eps>\n1\t2\tb\tc\n2\n", "ab", "c"),
        ],
    );
}

#[test]
fn greek_epsilon_is_a_letter() {
    check("g.att", &[("0\t1\tε\tε\n1\t2\tν\t@0@\n2\n", "εν", "ε")]);
}

#[test]
fn openfst_starts_at_its_first_line_and_has_acceptors() {
    check(
        "g.att",
        &[("2\t0\ta\n0\t1\tb\t0.5\n1\n", "ab b", "ab/0.5 -")],
    );
}

#[test]
fn sfst_packs_the_final_states_of_a_compact_file_in_bytes() {
    // The word `a`: two symbols, one pair, two states and one arc.
    let alphabet = b"c\x01\x02\0\0\0<>\0\x01\0a\0\x01\0\x01\0\x01\0";
    let counts = b"\x02\0\0\0\x01\0\0\0";
    let finals = [0b0100_0000];
    let first_arcs = [0, 0, 0, 0b0110_0000];
    let targets = [0, 0, 0, 0b1000_0000];
    let file = [&alphabet[..], counts, &finals, &first_arcs, &targets].concat();
    assert_eq!(
        look_up(&compile(&[("g.ca", file)]), Direction::Analyze, "a aa"),
        "a -"
    );
}

#[test]
fn optimized_lookup_has_weights_only_if_the_grammar_has() {
    let has_weights = |source: &str| {
        let bytes = saved(&compile(&[("g.regex", source)]), "hfstol");
        bytes.windows(8).any(|window| window == b"HFST_OLW")
    };
    assert_eq!([has_weights("a:b"), has_weights("a:b::1")], [false, true]);
}

/// Several transducers in one file, as HFST joins them.
fn archive(sources: &[&str], extension: &str) -> Vec<u8> {
    let each = sources
        .iter()
        .map(|source| saved(&compile(&[("g.regex", source)]), extension));
    each.flatten().collect()
}

#[test]
fn compiled_two_level_rules_are_intersected() {
    let rules = archive(
        &[
            r#"[? - a - "@#@" | a:o | "@#@":0 | t:d]*"#,
            r#"[? - "@#@" | a:o | "@#@":0 | t:d "@#@":0]*"#,
        ],
        "hfst",
    );
    let compiled = compile(&[("l.regex", b"{tat}".to_vec()), ("r.hfst", rules)]);
    assert_eq!(look_up(&compiled, Direction::Generate, "tat"), "tod,tot");
}

#[test]
fn a_pmatch_program_is_refused_by_name() {
    let mut bytes = saved(&compile(&[("g.regex", "a")]), "hfstol");
    let setting = b"need-separators\0off\0";
    bytes[5] += setting.len() as u8;
    bytes.splice(8..8, *setting);
    let (grammar, _folder) = grammar(&[("t.pmhfst", bytes)]);
    assert!(
        grammar
            .compile()
            .unwrap_err()
            .to_string()
            .contains("pmatch program")
    );
}

#[test]
fn the_first_transducer_of_an_optimized_lookup_archive_reads_the_surface() {
    let (grammar, _folder) = grammar(&[("a.hfstol", archive(&["b:c", "a:b"], "hfstol"))]);
    let steps = grammar.compile_each().unwrap();
    let generated: Vec<String> = steps
        .iter()
        .map(|step| look_up(step, Direction::Generate, "a b"))
        .collect();
    assert_eq!(generated, ["b -", "- c"]);
}

#[test]
fn a_generator_gets_a_hint_unless_it_is_inverted() {
    let files = [("g.hfstol", archive(&[r#"{owl} s:"+Pl""#], "hfstol"))];
    assert_eq!(fst_tests::codes(&files, |grammar| grammar), ["upside-down"]);
    assert!(fst_tests::codes(&files, |grammar| grammar.invert(true)).is_empty());
}
