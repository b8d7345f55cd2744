//! The modes of the demo.

fn demo(arguments: &[&str]) -> String {
    let output = std::process::Command::new(env!("CARGO_BIN_EXE_finnish-demo"))
        .args(arguments)
        .output()
        .unwrap();
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn it_analyses() {
    assert_eq!(
        demo(&["taloissammekin", "xyz"]),
        "taloissammekin\ttalo<n><pl><ine><px1pl><kin>\t0.000000\n\nxyz\txyz+?\tinf\n\n"
    );
}

#[test]
fn it_generates() {
    assert_eq!(
        demo(&["--generate", "katu<n><sg><ade>"]),
        "katu<n><sg><ade>\tkadulla\t0.000000\n\n"
    );
}

#[test]
fn it_scans() {
    assert_eq!(
        demo(&["--text", "Luin, ÖISSÄ!"]),
        "Luin\tluu<n><pl><ins>\t0.000000\nLuin\tlukea<v><past><p1><sg>\t0.000000\n\nÖISSÄ\työ<n><pl><ine>\t0.000000\n\n"
    );
}

#[test]
fn it_suggests() {
    assert!(demo(&["--suggest", "Kirjastosa"]).starts_with("Kirjastosa\tKirjastossa\t"));
}

#[test]
fn it_lists_a_paradigm() {
    let listed = demo(&["--paradigm", "käsi"]);
    assert!(
        listed.contains("käsi<n><sg><par>\tkättä\t") && !listed.contains("<kin>"),
        "{listed}"
    );
}
