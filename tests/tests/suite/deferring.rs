//! Work that the compiler puts off must not change the result. These are large enough to be put
//! off.

use fst_build::Grammar;
use fst_tests::Direction::Generate;
use fst_tests::{look_up, try_compile};

fn stems() -> Vec<String> {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut stem = || (0..12).map(|_| rng.char('a'..='p')).collect();
    (0..2500).map(|_| stem()).collect()
}

fn tables(files: &[(&str, String)]) -> Vec<u8> {
    try_compile(files, |grammar| grammar).unwrap().0.to_bytes()
}

/// What the two programs below come to, as a list.
fn listed(stems: &[String]) -> Vec<u8> {
    let words: Vec<String> = stems
        .iter()
        .filter(|stem| !stem.starts_with('a'))
        .flat_map(|stem| [format!("{{{stem}x}}"), format!("{{{stem}xy}}")])
        .collect();
    tables(&[("g.regex", words.join(" | "))])
}

#[test]
fn small_changes_to_a_large_lexicon_in_xfst() {
    let stems = stems();
    let script = format!(
        "define Stems {{{}}} ;\ndefine Words [Stems x | z] (y) .o. ~[a ?*] ;\nregex Words - [z ?*] ;",
        stems.join("} | {")
    );
    assert!(tables(&[("g.xfst", script)]) == listed(&stems));
}

#[test]
fn small_changes_to_a_large_lexicon_in_sfst() {
    let stems = stems();
    let program = "$words$ = (\"_stems\" x | z) y? || [b-z] [a-z]*\n$words$ - (z y?)\n";
    assert!(tables(&[("g.fst", program.into()), ("_stems", stems.join("\n"))]) == listed(&stems));
}

#[test]
fn a_guesser_that_a_filter_removes_is_not_determinised() {
    let stems = stems();
    let script = format!(
        "define Guess [{}]+ \"+Guess\":0 ;\nregex {{{}}} | GUESS ;\nsubstitute defined Guess for GUESS\n\
         define Words ;\nregex ~$\"+Guess\" .o. Words ;",
        ('a'..='z')
            .map(String::from)
            .collect::<Vec<_>>()
            .join(" | "),
        stems.join("} | {")
    );
    let small = |grammar: Grammar| grammar.max_size(400_000);
    let compiled = try_compile(&[("g.foma", script)], small).unwrap().0;
    assert_eq!(look_up(&compiled, Generate, &stems[0]), stems[0]);
    assert_eq!(look_up(&compiled, Generate, "abc+Guess"), "-");
}
