//! Files as users save them, and `.tables` files.

use fst_tests::Direction::{Analyze, Generate};
use fst_tests::{codes, compile, look_up, try_compile};

const SAMPLES: [(&str, &str); 8] = [
    ("g.lexd", "PATTERNS\nA B\nLEXICON A\nä:b\nLEXICON B\nc\n"),
    ("g.lexc", "LEXICON Root\nä:b B ;\nLEXICON B\nc # ;\n"),
    ("g.twol", "Alphabet c ä:b ;\nRules\n\"r\"\nä:b <=> _ c ;\n"),
    (
        "g.xfst",
        "# note\ndefine A ä:b ;\nregex A c ;\ninvert net\ninvert net\n",
    ),
    ("g.regex", "ä -> b\n|| _ c ;\n"),
    ("g.pyfoma", "$a = ä:b\n$a c\n"),
    ("g.fst", "#A# = ä\n$a$ = [#A#]:b \\\nc\n$a$\n"),
    ("g.att", "0\t1\tä\tb\n1\t2\tc\tc\n2\n"),
];

#[test]
fn every_way_of_saving_a_source_gives_the_same_tables() {
    for (name, text) in SAMPLES {
        let clean = compile(&[(name, text)]);
        assert_eq!(look_up(&clean, Generate, "äc"), "bc", "{name}");
        let marked = format!("\u{feff}{text}");
        let texts = [
            text.replace('\n', "\r\n"),
            text.replace('\n', "\r"),
            text.trim_end().into(),
            text.replace('\n', " \t\n"),
            text.replace(' ', "\t"),
        ];
        let wide = [u16::to_le_bytes, u16::to_be_bytes]
            .map(|bytes| marked.encode_utf16().flat_map(bytes).collect());
        for bytes in texts
            .map(String::into_bytes)
            .into_iter()
            .chain(wide)
            .chain([marked.clone().into_bytes()])
        {
            assert!(
                compile(&[(&format!("ö dir/{name}"), &bytes)]).to_bytes() == clean.to_bytes(),
                "{name}: {bytes:?}"
            );
        }
    }
}

#[test]
fn another_encoding_is_pointed_at_and_can_be_named() {
    let files = [("g.lexc", b"LEXICON Root\nt\xe4 # ;")];
    let errors = try_compile(&files, |grammar| grammar).unwrap_err();
    let first = errors.iter().next().unwrap();
    assert_eq!(
        (first.code(), first.places()[0].to_string()),
        ("encoding", "g.lexc:2:2".into())
    );
    assert_eq!(miette::Diagnostic::labels(first).unwrap().count(), 1);
    assert_eq!(
        look_up(
            &try_compile(&files, |grammar| grammar.encoding("latin1"))
                .unwrap()
                .0,
            Analyze,
            "tä"
        ),
        "tä"
    );
}

#[test]
fn no_encoding_is_guessed() {
    let unmarked: Vec<u8> = "{owl}\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for file in [("g.fst", &b"t\xe4"[..]), ("g.regex", &unmarked)] {
        assert_eq!(codes(&[file], |grammar| grammar), ["encoding"]);
    }
    let named = try_compile(&[("g.regex", unmarked)], |grammar| {
        grammar.encoding("utf-16le")
    });
    assert_eq!(look_up(&named.unwrap().0, Analyze, "owl"), "owl");
}

#[test]
fn the_symbols_of_an_eight_bit_sfst_file_need_the_option() {
    // Two states and one arc, whose symbol is the byte 0xB3.
    let files = [(
        "g.a",
        b"a\x02\0\0\0\0\x01\0\x01\0\x01\0\x01\0\0\0\x01\0\0\0\x01\0\x01\0\xb3\0\0\0",
    )];
    assert_eq!(codes(&files, |grammar| grammar), ["encoding"]);
    let (compiled, _) = try_compile(&files, |grammar| grammar.encoding("latin2")).unwrap();
    assert_eq!(look_up(&compiled, Analyze, "ł"), "ł");
}

#[test]
fn the_option_holds_for_a_file_that_is_valid_utf_8_with_a_warning() {
    let (compiled, _) =
        try_compile(&[("g.fst", "ä")], |grammar| grammar.encoding("latin1")).unwrap();
    assert_eq!(look_up(&compiled, Analyze, "ä Ã¤"), "- Ã¤");
    assert_eq!(compiled.warnings()[0].code(), "doubtful-encoding");
}

#[test]
fn a_mark_and_a_project_file_override_the_option() {
    let files = [("p.toml", "sources = ['_ä.fst']"), ("_ä.fst", "\u{feff}ä")];
    let (compiled, said) = try_compile(&files, |grammar| grammar.encoding("latin1")).unwrap();
    assert_eq!(look_up(&compiled, Analyze, "ä"), "ä");
    assert!(said.is_empty(), "{said}");
}

#[test]
fn expectations_are_read_as_a_spreadsheet_saves_them() {
    let grammar = fst_build::Grammar::new("g")
        .file("g.regex", r#"{ox}:{o x} | a:%""#)
        .source("g.regex");
    for table in [
        "ox\t=\to x\na \"\n*o y\n",
        "ox,=,o x\r\n,,\r\na,\"\"\"\",\r\n*o y,,\r\n",
        "sep=;\n\"ox\";\"o x\"\na;\"\"\"\"\n\"*o y\";\"\"",
    ] {
        let tested = |table: &str| {
            grammar
                .clone()
                .file("t.csv", table)
                .expect("t.csv")
                .compile()
        };
        assert_eq!(tested(table).unwrap().expectations(), 3, "{table}");
        let errors = tested(&table.replace("o y", "o x")).unwrap_err();
        assert!(
            errors[0].message().starts_with("`o x` should be rejected"),
            "{errors}"
        );
    }
}

/// Written by the first release, from `[a:b::1.5 "@P.F.V@" | \[a|b]] "<n>":0` with `any_case`.
/// Never regenerate it.
const VERSION_1: &[u8] = include_bytes!("../../fixtures/version-1.tables");

/// The same grammar, as the first release of format version 2 wrote it. Never regenerate it.
const VERSION_2: &[u8] = include_bytes!("../../fixtures/version-2.tables");

#[test]
fn every_format_version_opens() {
    for bytes in [VERSION_1, VERSION_2] {
        let compiled = compile(&[("old.tables", bytes)]);
        assert_eq!(
            look_up(&compiled, Analyze, "b B z a"),
            "a<n>/1.5 B<n>,a<n>/1.5 z<n> -"
        );
        assert_eq!(look_up(&compiled, Generate, "a<n>"), "b/1.5");
        assert!(compiled.morphology().tags().eq(["<n>"]));
    }
}

#[test]
fn the_transducer_of_version_2_is_whole() {
    let compiled = compile(&[("old.tables", VERSION_2), ("r.regex", b"b -> c")]);
    assert_eq!(look_up(&compiled, Analyze, "C"), "C<n>,c<n>,a<n>/1.5");
}

#[test]
fn any_damage_to_a_tables_file_is_an_error() {
    for at in (0..40).chain((40..VERSION_1.len()).step_by(97)) {
        let mut flipped = VERSION_1.to_vec();
        flipped[at] ^= 4;
        for bytes in [&flipped[..], &VERSION_1[..at]] {
            assert_eq!(
                codes(&[("g.tables", bytes)], |grammar| grammar),
                ["damaged-file"],
                "at {at}"
            );
        }
    }
}

#[test]
fn a_file_of_format_version_4_opens_whole_with_the_runtime_alone() {
    let bytes = std::fs::read("fixtures/version-4.tables").unwrap();
    let finnish = fst_runtime::Morphology::from_bytes(&bytes).unwrap();
    assert_eq!(&finnish.analyze("kaduissa")[0], "katu<n><pl><ine>");
    assert_eq!(&finnish.generate("satu<n><pl><ine>")[0], "saduissa");
    assert_eq!(
        finnish.guess("laduissa").unwrap()[0].analysis(),
        "latu<n><pl><ine>"
    );
    assert_eq!(finnish.segment("kaduissa").unwrap().len(), 1);
}
