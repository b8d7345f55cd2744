//! `fstc` as a process.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use tempfile::TempDir;

fn start(folder: &Path, arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_fstc"));
    command
        .args(arguments)
        .current_dir(folder)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

/// The status, standard output and standard error.
fn run_with(folder: &Path, arguments: &[&str], input: &[u8]) -> (i32, String, String) {
    let mut child = start(folder, arguments);
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

fn run(folder: &TempDir, arguments: &str, input: impl AsRef<[u8]>) -> (i32, String, String) {
    run_with(
        folder.path(),
        &arguments.split(' ').collect::<Vec<_>>(),
        input.as_ref(),
    )
}

fn folder() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let files = [
        (
            "g.regex",
            r#"{cat} "<n>":0 ("<pl>":s) | {cut}:{cat}::2 | %$ %" "<x>":0"#,
        ),
        ("h.regex", "c -> k::1"),
        ("bad.regex", "[a"),
        ("endless.regex", "a [b:0|c:0]*"),
    ];
    files
        .iter()
        .for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    folder
}

const CAT: &str = "cat\tcat<n>\t0.000000\ncat\tcut\t2.000000\n\n";

#[test]
fn lookup_prints_as_hfst_does_from_sources_and_from_tables() {
    let folder = folder();
    assert_eq!(run(&folder, "compile g.regex -o g.tables", "").0, 0);
    for source in ["g.regex", "g.tables"] {
        assert_eq!(
            run(&folder, &format!("analyze {source}"), "cat\ndog"),
            (0, format!("{CAT}dog\tdog+?\tinf\n\n"), String::new())
        );
    }
    assert_eq!(
        run(&folder, "analyze --best g.tables", "cat").1,
        "cat\tcat<n>\t0.000000\n\n"
    );
    assert_eq!(
        run(&folder, "generate g.tables", "cat<n><pl>").1,
        "cat<n><pl>\tcats\t0.000000\n\n"
    );
}

#[test]
fn input_may_be_saved_in_any_way() {
    let folder = folder();
    let wide = "\u{feff}cat\r\ncat\r\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect::<Vec<u8>>();
    for input in [
        &b"\xef\xbb\xbfcat\ncat"[..],
        b"cat\rcat\r",
        b"cat \t\ncat\r\n",
        &wide,
    ] {
        assert_eq!(
            run(&folder, "analyze g.regex", input).1,
            CAT.repeat(2),
            "{input:?}"
        );
    }
    let (status, out, said) = run(&folder, "analyze g.regex", b"\xff\ncat\n");
    assert!(
        status == 1 && out.ends_with(CAT) && said.contains("line 1"),
        "{said}"
    );
}

#[test]
fn a_repeated_line_is_answered_and_remarked_on_each_time() {
    let folder = folder();
    let alike = |middle| format!("{0}{middle}{0}", "x".repeat(20));
    let lines = [
        "cat",
        "",
        &alike('a'),
        "cat",
        &alike('b'),
        "",
        "cats",
        &alike('a'),
        "cat",
    ];
    let one_by_one = lines
        .map(|line| run(&folder, "analyze g.regex", format!("{line}\n")).1)
        .concat();
    assert_eq!(
        run(&folder, "analyze g.regex", lines.join("\n")).1,
        one_by_one
    );

    // Together these pass what is held before writing.
    let once = run(&folder, "analyze endless.regex", "a");
    let many = run(&folder, "analyze endless.regex", "x\na\n".repeat(30));
    assert!(many.1 == format!("x\tx+?\tinf\n\n{}", once.1).repeat(30));
    assert!(
        many.2.lines().count() == 30 && many.2.contains("line 60 "),
        "{}",
        many.2
    );
}

#[test]
fn threads_keep_the_order() {
    let folder = folder();
    let input = (0..60_000)
        .map(|number| format!("{number}\ncat\n"))
        .collect::<String>();
    assert!(
        run(&folder, "analyze --threads 4 g.regex", &input)
            == run(&folder, "analyze --threads 1 g.regex", &input)
    );
}

#[test]
fn a_co_process_is_answered_line_by_line_and_may_hang_up() {
    let folder = folder();
    let mut child = start(folder.path(), &["analyze", "g.regex"]);
    let mut input = child.stdin.take().unwrap();
    let mut output = BufReader::new(child.stdout.take().unwrap()).lines();
    writeln!(input, "dog").unwrap();
    assert_eq!(output.next().unwrap().unwrap(), "dog\tdog+?\tinf");
    drop(output);
    while writeln!(input, "cat").is_ok() {}
    let ended = child.wait_with_output().unwrap();
    assert_eq!((ended.status.code(), ended.stderr.len()), (Some(0), 0));
}

#[test]
fn faults_have_their_own_statuses_and_spoil_no_file() {
    let folder = folder();
    std::fs::write(folder.path().join("old.tables"), "old").unwrap();
    let (status, _, said) = run(&folder, "compile bad.regex -o old.tables", "");
    assert!(status == 1 && said.contains("bad.regex:1:1"), "{said}");
    assert_eq!(
        std::fs::read(folder.path().join("old.tables")).unwrap(),
        b"old"
    );
    assert_eq!(
        [
            "analyze old.tables",
            "compile g.regex",
            "check -A nonsense g.regex"
        ]
        .map(|line| run(&folder, line, "").0),
        [1, 2, 2]
    );
    assert!(
        run(&folder, "check --format json bad.regex", "")
            .1
            .starts_with(r#"{"severity":"error","code":"unclosed","#)
    );
    assert!(
        run(&folder, "analyze endless.regex", "a")
            .2
            .contains("line 1 were cut")
    );
}

#[test]
fn a_cascade_gives_what_the_composition_gives() {
    let folder = folder();
    for (direction, input) in [("analyze", "kat\ncat"), ("generate", "cut")] {
        assert_eq!(
            run(
                &folder,
                &format!("{direction} --cascade g.regex h.regex"),
                input
            ),
            run(&folder, &format!("{direction} g.regex h.regex"), input)
        );
    }
    assert_eq!(
        run(&folder, "generate --cascade g.regex h.regex", "cut").1,
        "cut\tkat\t3.000000\n\n"
    );
}

#[test]
fn a_grammar_can_be_looked_at() {
    let folder = folder();
    assert_eq!(
        run(&folder, "interactive g.regex", "cats\n\ncut\nx\nq\n").1,
        "analyze> cat<n><pl>\nanalyze> generate> cat\t2\ngenerate> no result for x\ngenerate> "
    );
    assert_eq!(
        run(&folder, "pairs -n 2 endless.regex", "").1,
        "a\ta\nab\ta\n"
    );
    assert_eq!(
        run(&folder, "pairs --random g.regex", "").1.lines().count(),
        4
    );
    assert!(
        run(&folder, "print --format dot g.regex", "")
            .1
            .contains(r#"[label="\""]"#)
    );
    assert!(
        run(&folder, "info endless.regex", "")
            .1
            .contains("endless analyses       yes, for `a`")
    );
    assert_eq!(
        run(&folder, "compare g.regex g.regex", "").1,
        "equivalent\n"
    );
    assert_eq!(
        run(&folder, "compare endless.regex --with g.regex", ""),
        (
            1,
            "different: only the first has `a`:`a`\n".into(),
            String::new()
        )
    );
}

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

/// What `fstc proc` makes of a stream.
fn proc(flags: &str, stream: &str) -> (i32, String, String) {
    let folder = folder();
    let source = r#"[{owl} | {snow owl}] "<n>":0 | {owl} "<v>":0::1 | {tri}:{tri} "<num>":0"#;
    std::fs::write(folder.path().join("owl.regex"), source).unwrap();
    run(&folder, &format!("proc {flags} owl.regex"), stream)
}

#[test]
fn a_blank_in_a_multiword_comes_after_it() {
    assert_eq!(
        proc("-a", "snow[<i>]owl \\[").1,
        "^snow owl/snow owl<n>$[<i>] \\["
    );
}

#[test]
fn the_lemma_takes_the_case_of_the_word() {
    assert_eq!(
        proc("-N 1", "Owl OWL oWl").1,
        "^Owl/Owl<n>$ ^OWL/OWL<n>$ ^oWl/owl<n>$"
    );
    assert_eq!(proc("-w -N 1", "OWL").1, "^OWL/owl<n>$");
    assert_eq!(proc("-c", "OWL").1, "^OWL/*OWL$");
}

#[test]
fn generation_marks_what_it_cannot_make() {
    let stream = "^Owl<n>$ ^elk<n>$ ^*elk$";
    assert_eq!(
        ["-g", "-n"].map(|flag| proc(flag, stream).1),
        ["Owl #elk *elk", "Owl elk elk"]
    );
}

#[test]
fn a_malformed_stream_is_an_error_after_the_output_so_far() {
    let (status, out, said) = proc("-a", "tri [never closed");
    assert!(
        status == 1 && out.starts_with("^tri/tri<num>$") && said.contains("byte 4"),
        "{said}"
    );
}

#[test]
fn another_flag_of_the_tools_is_named() {
    let (status, _, said) = proc("-b", "");
    assert!(status == 2 && said.contains("-b"), "{said}");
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
fn results_come_in_the_other_tools_formats() {
    let [sfst, foma] = ["sfst", "foma"].map(|format| {
        run(
            &folder(),
            &format!("analyze --format {format} g.regex"),
            "cats\nx\n",
        )
        .1
    });
    assert_eq!(sfst, "> cats\ncat<n><pl>\n> x\nno result for x\n");
    assert_eq!(foma, "cats\tcat<n><pl>\n\nx\t+?\n\n");
}

#[test]
fn flags_come_as_apertiums_driver_passes_them() {
    assert_eq!(
        run(
            &folder(),
            "-z proc -z -g -n g.regex",
            "^cat<n><pl>$ ^x<n>$\0"
        )
        .1,
        "cats x\0"
    );
}

#[test]
fn only_declared_tags_keep_their_case_and_their_brackets() {
    let folder = folder();
    std::fs::write(
        folder.path().join("t.regex"),
        r#"{go} "+Vb":0 [{<x>} .x. 0]"#,
    )
    .unwrap();
    assert_eq!(run(&folder, "proc t.regex", "GO").1, "^GO/GO+Vb\\<X\\>$");
}

#[test]
fn a_request_is_answered_at_its_nul() {
    let folder = folder();
    let mut child = start(folder.path(), &["proc", "-z", "g.regex"]);
    let mut input = child.stdin.take().unwrap();
    input.write_all(b"cats\0").unwrap();
    let mut answer = vec![];
    BufReader::new(child.stdout.take().unwrap())
        .read_until(0, &mut answer)
        .unwrap();
    assert_eq!(answer, b"^cats/cat<n><pl>$\0");
    drop(input);
    child.wait().unwrap();
}

/// Each `console` block is one command, run in the grammar folder of the tests, and all that it
/// prints.
#[test]
fn the_manual_shows_real_output() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let mut count = 0;
    for page in [
        "docs/tutorial.md",
        "docs/debugging.md",
        "docs/fstc.md",
        "docs/proc.md",
    ] {
        for block in std::fs::read_to_string(root.join(page))
            .unwrap()
            .split("```console\n$ ")
            .skip(1)
        {
            let (line, wanted) = block.split("```").next().unwrap().split_once('\n').unwrap();
            let (input, command) = line
                .strip_prefix("echo ")
                .and_then(|line| line.split_once(" | "))
                .unwrap_or(("", line));
            let arguments: Vec<&str> = command
                .split(' ')
                .skip(1)
                .map(|word| word.trim_matches('\''))
                .collect();
            let (_, out, said) = run_with(
                &root.join("tests/grammar"),
                &arguments,
                format!("{}\n", input.trim_matches('\'')).as_bytes(),
            );
            assert_eq!((out + &said).trim_end(), wanted.trim_end(), "{line}");
            count += 1;
        }
    }
    assert!(count > 5);
}

/// A jobserver is a pipe with a byte in it for each core that is free.
#[test]
#[cfg(target_os = "linux")]
fn a_second_thread_takes_a_token_from_the_jobserver() {
    let folder = folder();
    let pool = folder.path().join("pool");
    assert!(
        Command::new("mkfifo")
            .arg(&pool)
            .status()
            .unwrap()
            .success()
    );
    let mut tokens = std::fs::File::options()
        .read(true)
        .write(true)
        .open(&pool)
        .unwrap();
    tokens.write_all(b"ab").unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_fstc"));
    command
        .args(["check", "g.regex"])
        .current_dir(&folder)
        .env("NUM_JOBS", "2");
    command.env(
        "CARGO_MAKEFLAGS",
        format!("--jobserver-auth=fifo:{}", pool.display()),
    );
    let written = || pool.metadata().unwrap().modified().unwrap();
    tokens.set_modified(std::time::UNIX_EPOCH).unwrap();
    assert!(command.status().unwrap().success());
    assert!(
        written() > std::time::UNIX_EPOCH,
        "a token was taken and given back"
    );
    assert_eq!(std::io::Read::read(&mut tokens, &mut [0; 8]).unwrap(), 2);
}

#[test]
fn no_command_writes_over_an_input_or_a_source() {
    let folder = folder();
    let path = |name: &str| folder.path().join(name);
    std::fs::write(path("text"), "cat\n").unwrap();
    std::fs::write(path("rules.txt"), "# mine\ndefine V a ;\n").unwrap();
    assert_eq!(run(&folder, "compile g.regex -o g.tables", "").0, 0);
    let cases = [
        ("compile g.regex -o g.regex", "g.regex"),
        ("compile -o g.regex h.regex", "g.regex"),
        ("compile g.regex -o rules.txt", "rules.txt"),
        ("compile g.tables --invert -o ./g.tables", "g.tables"),
        ("proc g.regex text text", "text"),
        ("proc g.regex text rules.txt", "rules.txt"),
    ];
    for (arguments, kept) in cases {
        let before = std::fs::read(path(kept)).unwrap();
        let (status, _, said) = run(&folder, arguments, "");
        assert!(
            status == 1 && said.contains("not written over"),
            "{arguments}: {said}"
        );
        assert_eq!(std::fs::read(path(kept)).unwrap(), before);
    }
}

#[cfg(unix)]
#[test]
fn a_replaced_file_keeps_its_mode() {
    use std::os::unix::fs::PermissionsExt;
    let folder = folder();
    let path = folder.path().join("g.tables");
    run(&folder, "compile g.regex -o g.tables", "");
    std::fs::set_permissions(&path, PermissionsExt::from_mode(0o640)).unwrap();
    assert_eq!(run(&folder, "compile h.regex -o g.tables", "").0, 0);
    assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn tables_under_another_formats_name_get_a_warning() {
    let folder = folder();
    for name in ["x.foma", "x.hfst.ol", "x.rs", "x.dot"] {
        let (status, _, said) = run(&folder, &format!("compile g.regex -o {name}"), "");
        assert!(status == 0 && said.contains("misleading-name"), "{said}");
    }
    assert_eq!(
        run(&folder, "compile g.regex -o x.foma -A misleading-name", "").2,
        ""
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
fn codegen_writes_a_module_and_sees_when_it_is_stale() {
    let folder = folder();
    let status = |arguments: &str| run(&folder, &format!("codegen {arguments}"), "").0;
    assert_eq!(status("g.regex -o src/g.rs --check"), 1);
    assert_eq!(status("g.regex -o src/g.rs"), 0);
    assert_eq!(status("g.regex -o src/g.rs --check"), 0);
    assert_eq!(status("g.regex -o src/g.rs --check --non-exhaustive"), 1);
    assert_eq!(status("g.regex h.regex -o src/g.rs --check"), 1);
    let module = std::fs::read_to_string(folder.path().join("src/g.rs")).unwrap();
    assert!(!module.contains("__private"));
}

#[test]
fn codegen_leaves_written_code_alone() {
    let folder = folder();
    std::fs::write(folder.path().join("main.rs"), "fn main() {}").unwrap();
    assert_eq!(run(&folder, "codegen g.regex -o main.rs", "").0, 1);
    assert_eq!(
        std::fs::read(folder.path().join("main.rs")).unwrap(),
        b"fn main() {}"
    );
}

#[test]
fn check_has_a_short_format() {
    let (status, printed, _) = run(&folder(), "check bad.regex --format short", "");
    assert_eq!(status, 1);
    assert_eq!(
        printed,
        "bad.regex:1:1: error: this `[` is never closed [unclosed]\n"
    );
}

/// The lexicon is large enough for each pass to be shared between threads.
#[test]
fn the_tables_are_the_same_bytes_at_any_number_of_jobs() {
    let folder = tempfile::tempdir().unwrap();
    let stem = |number: u64| {
        let scrambled = number.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let letters = scrambled
            .to_be_bytes()
            .map(|byte| char::from(b'a' + byte % 26));
        String::from_iter(letters) + " End ;\n"
    };
    let stems: String = (0..12_000).map(stem).collect();
    let lexicon = format!("LEXICON Root\n{stems}LEXICON End\n# ;\n+P:s # ;\n");
    std::fs::write(folder.path().join("g.lexc"), lexicon).unwrap();
    std::fs::write(
        folder.path().join("g.regex"),
        "[a -> e || _ s] .o. [k -> 0 || _ k] ;",
    )
    .unwrap();
    let [one, several] = ["1", "4"].map(|jobs| {
        let status = Command::new(env!("CARGO_BIN_EXE_fstc"))
            .args([
                "compile", "g.lexc", "g.regex", "-A", "warnings", "-o", "g.tables",
            ])
            .current_dir(folder.path())
            .env("NUM_JOBS", jobs)
            .env_remove("CARGO_MAKEFLAGS")
            .status();
        assert!(status.unwrap().success());
        std::fs::read(folder.path().join("g.tables")).unwrap()
    });
    assert!(one == several);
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
