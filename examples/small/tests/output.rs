//! The examples print what they should.

fn output(program: &str) -> String {
    String::from_utf8(std::process::Command::new(program).output().unwrap().stdout).unwrap()
}

#[test]
fn each_example_runs() {
    assert_eq!(
        output(env!("CARGO_BIN_EXE_inline")),
        "cities: city [N, Pl]\nmore than one fox: foxes\n"
    );
    let german = "sagst: sagen<V><pres><2sg>\nredest: reden<V><pres><2sg>\narbeitete: arbeiten<V><past><1sg>\narbeitete: arbeiten<V><past><3sg>\n";
    assert_eq!(output(env!("CARGO_BIN_EXE_sfst")), german);
    assert_eq!(
        output(env!("CARGO_BIN_EXE_transliterate")),
        "љубав и џем, 2 коња\n"
    );
}
