//! The commands for running text: `scan`, `coverage` and `tag`.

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
    let json = r#"{"start":0,"end":4,"kind":"known","text":"cats","readings":[{"analysis":"cat<n><pl>","lemma":"cat","tags":["<n>","<pl>"],"weight":0,"members":["cat"],"pos":"NOUN","features":"Number=Plur"}]}"#;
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
    let wanted = "# sent_id = 1\n# text = Cats purr!\n1\tCats\tcat\tNOUN\t_\tNumber=Plur\t_\t_\t_\t_\n\
        2\tpurr\tpurr\t_\t_\t_\t_\t_\t_\tGuessed=Yes|SpaceAfter=No\n3\t!\t!\t_\t_\t_\t_\t_\t_\t_\n\n";
    assert_eq!(run(&folder, "tag g.regex", "Cats\npurr!\n").1, wanted);
    let given = "# a\n1-2\tx\t_\t_\t_\t_\t_\t_\t_\t_\n1\tcats\tLEMMA\t_\tN\t_\t0\troot\t_\tA=B\n\n";
    assert_eq!(
        run(&folder, "tag --input conllu g.regex", given).1,
        given.replace("LEMMA\t_\tN\t_", "cat\tNOUN\tN\tNumber=Plur")
    );
    let (status, _, said) = run(&folder, "tag --input conllu g.regex", "\ncats\n");
    assert!(status == 1 && said.contains("line 2"), "{said}");
}

#[test]
fn tag_empties_no_column_that_it_has_nothing_for() {
    let given =
        "1\tcats\tcat\tNOUN\t_\tNumber=Plur\t_\t_\t_\t_\n2\tran\trun\tVERB\t_\t_\t_\t_\t_\t_\n\n";
    assert_eq!(run(&folder(), "tag --input conllu g.regex", given).1, given);
}

#[test]
fn tag_writes_composed_text_with_the_spaces_that_it_had() {
    let out = run(
        &folder(),
        "tag g.regex",
        "e\u{301},\u{200f} cat\u{200b} cat",
    )
    .1;
    assert!(
        out.contains("# text = é,\u{200f} cat cat\n1\té\té\t"),
        "{out}"
    );
    assert_eq!(out.matches("SpaceAfter=No").count(), 1);
}

#[test]
fn tag_gives_a_contraction_a_range_line() {
    let folder = folder();
    let blank = "\t_".repeat(6);
    let rows = format!("1-2\tdel\t_\t_{blank}\n1\tde\tde\tADP{blank}\n2\tel\tel\tDET{blank}\n\n");
    std::fs::write(folder.path().join("t.conllu"), rows.repeat(3)).unwrap();
    let out = run(&folder, "tag --train t.conllu g.regex", "del.").1;
    let wanted = "# text = del.\n1-2\tdel\t_\t_\t_\t_\t_\t_\t_\tSpaceAfter=No\n1\tde\tde\tADP\t";
    assert!(out.contains(wanted) && out.contains("\n3\t.\t"), "{out}");
}

#[test]
fn coverage_counts_no_guess() {
    let folder = folder();
    std::fs::write(
        folder.path().join("c.regex"),
        r#"{cat} "<n>":0 | ?+ "<any>":0"#,
    )
    .unwrap();
    assert_eq!(
        run(&folder, "coverage c.regex", "CAT dog").1,
        "1 of 2 tokens are analysed: 50.0%\n1\tdog\n"
    );
}

/// CoNLL-U with just the forms of these words, of which an empty one ends a sentence.
fn rows<'a>(words: impl IntoIterator<Item = &'a str>) -> String {
    let row = |word| match word {
        "" => "\n".into(),
        _ => format!("1\t{word}\t_\t_\t_\t_\t_\t_\t_\t_\n"),
    };
    words.into_iter().map(row).collect()
}

#[test]
fn tagging_on_threads_gives_the_output_of_one() {
    let folder = folder();
    let text = String::from_iter((0..300).map(|number| format!("Cats {number} cat. ")));
    let conllu = rows(text.split(' ').flat_map(|word| [word, ""]));
    for (command, input) in [
        ("tag g.regex", text),
        ("tag g.regex --input conllu", conllu),
    ] {
        let alone = run(&folder, command, &input);
        assert_eq!(alone.1.matches("\tCats\tcat\t").count(), 300);
        assert_eq!(
            run(&folder, &format!("{command} --threads 7"), &input),
            alone
        );
    }
}

#[test]
fn tagging_names_the_line_of_a_word_whose_readings_were_cut() {
    let warning = "warning: the readings of `a` in line 3 were cut at the limit of 24, so the right one may be missed\n";
    let folder = folder();
    assert_eq!(run(&folder, "tag endless.regex", "x\r\n\r\nx a").2, warning);
    assert_eq!(
        run(
            &folder,
            "tag endless.regex --input conllu",
            rows(["x", "", "a"])
        )
        .2,
        warning
    );
}

#[test]
fn tagging_counts_the_cuts_that_it_does_not_name() {
    let (status, _, warnings) = run(&folder(), "tag endless.regex", "a ".repeat(9));
    assert_eq!((status, warnings.lines().count()), (0, 6));
    assert!(warnings.ends_with("cut at a limit 9 times, of which the first 5 are shown\n"));
}

#[test]
fn tagging_says_where_it_cut_a_sentence() {
    assert_eq!(
        run(&folder(), "tag g.regex", "cat\n".repeat(501)).2,
        "warning: a sentence was cut at the limit of 500 tokens or 1 MiB after `cat` in line 500; \
        a full stop and a space, or an empty line, ends one sooner\n"
    );
}

#[test]
fn the_sentences_before_a_faulty_row_are_tagged() {
    for (fault, what) in [(&b"1\tcat\n"[..], "ten columns"), (b"caf\xe9\n", "UTF-8")] {
        let input = [rows(["cats", "", "cat"]).as_bytes(), fault].concat();
        let (status, out, error) = run(&folder(), "tag g.regex --input conllu", input);
        assert_eq!(out, "1\tcats\tcat\tNOUN\t_\tNumber=Plur\t_\t_\t_\t_\n\n");
        assert!(status == 1 && error.contains("line 4") && error.contains(what));
    }
}

#[test]
fn a_warning_quotes_only_the_start_of_a_long_word() {
    let text = format!("{}{} cat", "cat ".repeat(499), "é".repeat(99));
    let warning = run(&folder(), "tag g.regex", text).2;
    assert!(warning.contains(&format!("`{}…`", "é".repeat(40))));
}

#[test]
fn text_that_is_named_as_a_source_belongs_on_standard_input() {
    let folder = folder();
    for file in ["book.txt", "book.md"] {
        std::fs::write(folder.path().join(file), "cats\n").unwrap();
        for command in ["tag g.regex", "spell -d g.regex -l"] {
            let (status, _, error) = run(&folder, &format!("{command} {file}"), "");
            assert!(
                status == 1 && error.contains(&format!("`< {file}`")),
                "{error}"
            );
        }
    }
}

#[test]
fn the_words_around_bytes_that_are_not_utf_8_are_checked() {
    let (status, out, error) = run(&folder(), "spell -l g.regex", b"catt \xe9 dog\ncow \xe9\n");
    assert_eq!((status, &*out), (1, "catt\ndog\ncow\n"));
    assert!(error.lines().count() == 1 && error.contains("line 1") && error.contains("iconv"));
}
