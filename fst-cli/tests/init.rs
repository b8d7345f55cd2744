//! `fstc init`, on builds of our own that have the shapes of GiellaLT's and Apertium's.

use std::fs;
use std::path::Path;
use std::process::Command;

use fst_build::Grammar;

const LEXICON: &str = "Multichar_Symbols +N +Pl +Sem/Ani\nLEXICON Root\nfox+N+Sem/Ani+Pl:fox^s # ;\nfox+N+Pl:foxen # ; ! Dir/LR\n";
const RULES: &str = "Alphabet f o x e n s %^:e ;\nRules\n\"e\" %^:e <=> x _ ;\n";

const CORE: &str = r#"
%.hfst : XFST_TOOL = $(HFST_XFST) -p
raw.hfst: morphology/lexicon.hfst rules.hfst
	$(HFST_COMPOSE_INTERSECT) -1 $< -2 rules.hfst -o $@
%.hfst: %.twolc
	if test -n "$(V)"; then "$(HFST_TWOLC)" -v -i $< -o $@ 2>log; else false; fi
%.hfst: %.regex
	$(HFST_REGEXP2FST) -S $< -o $@
semantic-tags.txt:
	$(GTCORE)/scripts/extract-tags.sh all $@ Sem/
remove-%-tags.regex: %-tags.txt
	$(GTCORE)/scripts/taglist2remove_tags_regex.sh $< > $@
define products
$(1)-gt-%.hfst: raw.hfst remove-semantic-tags.hfst
	$$(PRINTF) "read regex @\"remove-semantic-tags.hfst\" \
		.o. @\"$$<\" ;\n$(2) save stack $$@\nquit\n" | $$(XFST_TOOL)
endef
$(eval $(call products,analyser,invert net\n))
$(eval $(call products,generator,))
"#;

const LOCAL: &str = "
if WITH_OFST_TROPICAL
generator-gt-norm.hfst: raw.hfst
	$(HFST_REWEIGHT) -S '+Pl' -a 2 --arcs-only -i $< > $@
endif
include $(top_srcdir)/../giella-core/core.am
";

const MORPHOLOGY: &str = "
SOURCES = root.lexc
SOURCES += names.lexc
names.lexc:
	./convert.pl > $@
lexicon.hfst: $(SOURCES)
	cat $^ | $(HFST_LEXC) --alignStrings -o $@
";

/// What `init` says of `language`, among `files`.
fn init(root: &Path, language: &str, files: &[(&str, &str)]) -> String {
    for (name, text) in files {
        fs::create_dir_all(root.join(name).parent().unwrap()).unwrap();
        fs::write(root.join(name), text).unwrap();
    }
    let output = Command::new(env!("CARGO_BIN_EXE_fstc"))
        .arg("init")
        .arg(root.join(language))
        .output()
        .unwrap();
    String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
}

fn analyses(project: &Path, word: &str) -> Vec<String> {
    let compiled = Grammar::new("g").source(project).compile().unwrap();
    let readings = compiled.morphology().analyze(word);
    readings
        .iter()
        .map(|reading| format!("{reading} {}", reading.weight()))
        .collect()
}

#[test]
fn a_language_is_ported_with_its_own_changes() {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path();
    let files = [
        (
            "lang/configure.ac",
            "gt_USE_SHARED([common], [shared-mul], [x])",
        ),
        ("lang/src/fst/Makefile.am", LOCAL),
        ("lang/src/fst/rules.twolc", RULES),
        ("lang/src/fst/morphology/Makefile.am", MORPHOLOGY),
        ("lang/src/fst/morphology/root.lexc", LEXICON),
    ];
    assert!(init(root, "lang", &files).contains("clone giella-core"));
    let said = init(root, "lang", &[("giella-core/core.am", CORE)]);
    for lacking in [
        "`convert.pl`",
        "`shared-mul`",
        "tokeniser-disamb-gt-desc is not written",
    ] {
        assert!(said.contains(lacking), "{said}");
    }
    let products = root.join("lang/fst");
    assert_eq!(
        analyses(&products.join("analyser-gt-desc.toml"), "foxes"),
        ["fox+N+Pl 0"]
    );
    assert_eq!(
        analyses(&products.join("generator-gt-norm.toml"), "foxes"),
        ["fox+N+Sem/Ani+Pl 2"]
    );

    let said = init(root, "lang", &[("lang/fst/analyser-gt-desc.toml", "mine")]);
    assert!(
        said.contains("0 files are new") && said.contains("kept fst/analyser-gt-desc.toml"),
        "{said}"
    );
    assert_eq!(
        fs::read_to_string(products.join("analyser-gt-desc.toml")).unwrap(),
        "mine"
    );
}

#[test]
fn a_module_is_ported_with_its_directions() {
    let makefile = "L = xx\n@ap_include@\n\
        .deps/%.hfst: $(L).lexc .deps/.d\n\tcat $< | grep -v 'Dir/$*' | hfst-lexc -o $@.1\n\
        \thfst-twolc $(L).twol | hfst-compose-intersect -1 $@.1 -2 - | hfst-minimise -o $@\n\
        $(L).automorf.hfst: .deps/RL.hfst\n\thfst-invert $< | hfst-fst2fst -O -o $@\n\
        $(L).autogen.hfst: .deps/LR.hfst\n\thfst-fst2fst -O $< -o $@\n";
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path();
    init(
        root,
        "",
        &[
            ("Makefile.am", makefile),
            ("xx.lexc", LEXICON),
            ("xx.twol", RULES),
        ],
    );
    assert_eq!(
        analyses(&root.join("fst/xx.automorf.toml"), "foxen"),
        ["fox+N+Pl 0"]
    );
    assert!(analyses(&root.join("fst/xx.autogen.toml"), "foxen").is_empty());
    assert_eq!(
        analyses(&root.join("fst/xx.autogen.toml"), "foxes").len(),
        1
    );
}
