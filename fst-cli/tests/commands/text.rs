//! The commands for running text: `scan`, `tag` and `spell`.

use crate::{folder, run};

#[test]
fn scanning_escapes_each_format() {
    let folder = folder();
    let text = "cats [$\" dog\n";
    assert_eq!(
        run(&folder, "scan g.regex", text).1,
        "^cats/cat<n><pl>$ \\[^\\$\"/\\$\"<x>$ ^dog/*dog$\n"
    );
    assert_eq!(
        run(&folder, "scan --format cg g.regex", text).1,
        "\"<cats>\"\n\t\"cat\" n pl\n: [\n\"<$\">\"\n\t\"$\"\" x\n: \n\"<dog>\"\n\t\"*dog\"\n:\\n\n"
    );
    std::fs::write(
        folder.path().join("compound.regex"),
        r#"a "<n>":0 b "<n>":0"#,
    )
    .unwrap();
    assert_eq!(run(&folder, "scan compound.regex", "ab").1, "^ab/a<n>b<n>$");
    let json = r#"{"start":0,"end":4,"kind":"known","text":"cats","readings":[{"analysis":"cat<n><pl>","lemma":"cat","tags":["<n>","<pl>"],"weight":0,"headword":"cat","members":["cat"]}]}"#;
    assert_eq!(
        run(&folder, "scan --format jsonl g.regex", "cats")
            .1
            .trim_end(),
        json
    );
    assert_eq!(
        run(&folder, "coverage g.regex", "ö cats ".repeat(30_000)).1,
        "30000 of 60000 tokens are analysed: 50.0%\n30000\tö\n"
    );
}

#[test]
fn an_editor_is_answered_as_by_ispell() {
    let (_, out, _) = run(
        &folder(),
        "-a -m -d g.regex -B",
        "^cat — catz\n!\n@catz\ncatz qqqqq\n",
    );
    let (banner, answers) = out.split_once('\n').unwrap();
    assert!(banner.starts_with("@(#) International Ispell"));
    assert_eq!(answers, "*\n& catz 2 7: cats, cat\n\n# qqqqq 5\n\n");
}

#[test]
fn constraint_grammar_gets_escapes_and_the_members_of_compounds() {
    let folder = folder();
    let source = r#"[{a\b} "+N"]:x | [{sea} "+Cmp" %# {dog} "+N"]:y"#;
    std::fs::write(folder.path().join("c.regex"), source).unwrap();
    assert_eq!(
        run(&folder, "scan c.regex --format cg", "x").1,
        "\"<x>\"\n\t\"a\\\\b\" N\n"
    );
    let compound = "\"<y>\"\n\t\"dog\" N\n\t\t\"sea\" Cmp\n";
    assert_eq!(run(&folder, "scan c.regex --format cg", "y").1, compound);
}

#[test]
fn tag_writes_conllu_and_keeps_what_it_is_given() {
    let folder = folder();
    let wanted = "# sent_id = 1\n# text = Cats purr!\n1\tCats\tcat\t_\t_\t_\t_\t_\t_\t_\n\
        2\tpurr\tpurr\t_\t_\t_\t_\t_\t_\tGuessed=Yes|SpaceAfter=No\n3\t!\t!\t_\t_\t_\t_\t_\t_\t_\n\n";
    assert_eq!(run(&folder, "tag g.regex", "Cats\npurr!\n").1, wanted);
    let given = "# a\n1-2\tx\t_\t_\t_\t_\t_\t_\t_\t_\n1\tcats\tLEMMA\t_\tN\t_\t0\troot\t_\tA=B\n\n";
    assert_eq!(
        run(&folder, "tag --input conllu g.regex", given).1,
        given.replace("LEMMA", "cat")
    );
    let (status, _, said) = run(&folder, "tag --input conllu g.regex", "\ncats\n");
    assert!(status == 1 && said.contains("line 2"), "{said}");
}
