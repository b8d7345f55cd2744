//! `analyze` and `generate`.

use std::io::{BufRead, BufReader, Write};

use crate::{folder, run, start};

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
