//! `fstc spell`, as editors run it.

use std::fs;

use crate::{folder, run};

/// The answers of `fstc -a`, without its banner.
fn answers(arguments: &str, input: &str) -> String {
    let (_, out, _) = run(&folder(), arguments, input);
    let (banner, answers) = out.split_once('\n').unwrap();
    assert!(banner.starts_with("@(#) International Ispell"));
    answers.into()
}

#[test]
fn an_editor_is_answered_as_by_ispell() {
    assert_eq!(
        answers("-a -m -d g.regex -B", "^cat — catz\n!\n@catz\ncatz qqqqq\n"),
        "*\n& catz 2 7: cats, cat\n\n# qqqqq 5\n\n"
    );
}

#[test]
fn each_word_gets_one_answer() {
    assert_eq!(
        answers("-a -d g.regex", "^cat,cats/cat-cat 12\n"),
        "*\n*\n*\n\n"
    );
    assert_eq!(
        answers("-a -d g.regex", "^cat-ctas\n"),
        "& cat-ctas 2 1: cat-cats, cat-cat\n\n"
    );
}

#[test]
fn ispells_flags_come_in_any_order() {
    let folder = folder();
    for flags in [
        "-d g.regex -l",
        "-x -Tutf8 -w & -i UTF-8 -l -d g.regex",
        "-t -o -l -d g.regex",
    ] {
        assert_eq!(run(&folder, flags, "cat \\ox").1, "ox\n", "{flags}");
    }
    for flags in ["-l -t", "-l -W 2", "-H -t -l"] {
        assert_eq!(
            run(&folder, &format!("{flags} -d g.regex"), "\\ox dog").1,
            "dog\n",
            "{flags}"
        );
    }
    assert_eq!(run(&folder, "-l -i latin1 -d g.regex", "").0, 2);
}

#[test]
fn bad_bytes_are_an_error_with_their_place() {
    let (status, out, said) = run(
        &folder(),
        "spell -l g.regex",
        b"\xef\xbb\xbfcat\ncaf\xe9\ndog\n",
    );
    assert_eq!((status, &*out), (1, "caf\ndog\n"));
    assert!(said.contains("line 2") && said.contains("byte 4"), "{said}");
}

#[test]
fn a_binary_that_is_upside_down_is_turned_over() {
    let folder = folder();
    fs::write(folder.path().join("n.regex"), r#"{cat} "<n>":0 "<pl>":s"#).unwrap();
    run(&folder, "compile n.regex --invert -o n.hfst", "");
    assert_eq!(run(&folder, "spell -l n.hfst", "cats dogs").1, "dogs\n");
}

#[test]
fn a_saved_word_is_kept_in_the_home_folder_without_a_named_list() {
    let folder = folder();
    run(&folder, "-a -d g.regex", "*Zed\n@Yod\n#\n");
    assert_eq!(
        fs::read_to_string(folder.path().join("home/.ispell_g")).unwrap(),
        "Zed\n"
    );
    assert_eq!(run(&folder, "-l -d g.regex", "ZED zed Yod").1, "zed\nYod\n");
}

#[test]
fn a_list_in_utf_16_keeps_its_words() {
    let folder = folder();
    fs::write(folder.path().join("own"), b"\xff\xfez\0e\0d\0").unwrap();
    run(&folder, "-a -p own -d g.regex", "*yod\n#\n");
    let saved = fs::read(folder.path().join("own")).unwrap();
    assert_eq!(saved, b"\xff\xfez\0e\0d\0\n\0y\0o\0d\0\n\0");
}

#[test]
fn a_file_that_is_no_list_of_words_is_left_alone() {
    let folder = folder();
    run(&folder, "compile g.regex -o g.tables", "");
    for name in ["g.regex", "h.regex", "g.tables"] {
        let before = fs::read(folder.path().join(name)).unwrap();
        let (status, _, said) = run(&folder, &format!("-a -p {name} -d g.regex"), "*zed\n#\n");
        assert!(status == 1 && said.contains(name), "{said}");
        assert_eq!(fs::read(folder.path().join(name)).unwrap(), before);
    }
}

#[test]
fn a_list_takes_an_entry_over_a_line_end() {
    let folder = folder();
    fs::write(folder.path().join("m.regex"), "{ad hoc}").unwrap();
    assert_eq!(
        run(&folder, "spell -l m.regex", "ad\nhoc ad\n\nhoc").1,
        "ad\nhoc\n"
    );
}

#[test]
fn threads_give_the_output_of_one() {
    let folder = folder();
    let lines = |first: u8| {
        String::from_iter((first..=b'z').map(|last| format!("cat{}\n\n", last as char)))
    };
    let input = lines(b'a') + "@catz\n!\n" + &lines(b'p');
    for command in [
        "spell g.regex",
        "spell g.regex -l",
        "spell g.regex -l --lines",
    ] {
        let alone = run(&folder, command, &input);
        assert!(alone.1.contains("cata") && alone.1.contains("catz"));
        assert_eq!(
            run(&folder, &format!("{command} --threads 5"), &input),
            alone
        );
    }
}
