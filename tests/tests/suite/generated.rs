//! Modules that an earlier `fstc codegen` wrote, and modules against the same grammar in a file.

use fst_build::Grammar;
use fst_runtime::Morphology;

#[rustfmt::skip]
#[path = "../../fixtures/generated-v1/code.rs"]
mod code;
#[rustfmt::skip]
#[path = "../../fixtures/generated-v1/tables.rs"]
mod tables;

mod finnish {
    fst_runtime::include_generated!("finnish");
}

macro_rules! still_works {
    ($($name:ident: $module:ident;)*) => {$(
        #[test]
        fn $name() {
            let readings = $module::analyze("foxs'");
            let reading = readings.first().unwrap();
            assert_eq!((reading.as_str(), reading.weight()), ("fox<n><pl><gen>", 0.5));
            assert!($module::accepts("#ä") && !$module::accepts("fox'"));
            let tags = ["<n>".parse().unwrap(), $module::Tag::Pl];
            assert_eq!($module::inflect("owl", &tags).first().unwrap().as_str(), "owls");
            let known = $module::scan("two owls").filter(|token| !token.readings().is_empty());
            assert!(known.map(|token| token.text()).eq(["owls"]));
            assert_eq!($module::morphology().lemma("owl<n><sg>"), "owl");
        }
    )*};
}

still_works! {
    match_loops_of_version_1_still_work: code;
    tables_of_version_1_still_work: tables;
}

#[test]
fn a_module_gives_what_its_grammar_gives_from_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("finnish.tables");
    let grammar = Grammar::new("finnish").sources(["grammar/finnish.lexd", "grammar/finnish.twol"]);
    grammar.compile().unwrap().save(&path).unwrap();
    let bytes = std::fs::read(path).unwrap();
    let opened = Morphology::from_bytes(&bytes).unwrap();

    let mut known = 0;
    for stem in ["talo", "katu", "kadu", "pöllö", "x", ""] {
        for ending in ["", "ssa", "issa", "ssä", "na", "ina", "nä", "inä"] {
            let word = format!("{stem}{ending}");
            let analyses = finnish::analyze(&word);
            assert_eq!(
                format!("{analyses:?}"),
                format!("{:?}", opened.analyze(&word))
            );
            assert_eq!(finnish::accepts(&word), opened.accepts(&word));
            for analysis in analyses.iter().map(|reading| reading.as_str()) {
                assert_eq!(
                    format!("{:?}", finnish::generate(analysis)),
                    format!("{:?}", opened.generate(analysis))
                );
                known += 1;
            }
            let text = format!("{word}, {word} {stem}");
            let ours = finnish::scan(&text).map(|token| (token.range(), token.kind()));
            assert!(
                ours.eq(opened
                    .scan(&text)
                    .map(|token| (token.range(), token.kind())))
            );
        }
    }
    assert!(known >= 10, "{known}");
}
