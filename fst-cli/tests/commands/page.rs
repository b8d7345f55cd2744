//! `page`, as far as it needs no npm package. `integrations/js` tests the rest.

use crate::run_with;

/// The status and standard error of `page` with `arguments`, by a stand-in for the package.
fn page(arguments: &[&str]) -> (i32, String) {
    let folder = tempfile::tempdir().unwrap();
    let version = env!("CARGO_PKG_VERSION");
    let template =
        format!(r#"<meta name="generator" content="fst-build {version}">{{{{grammar}}}}"#);
    std::fs::create_dir(folder.path().join("dist")).unwrap();
    std::fs::write(folder.path().join("dist/page.html"), template).unwrap();
    std::fs::write(folder.path().join("g.regex"), "{owl}").unwrap();
    let arguments = [&["page", "g.regex", "--package", "."], arguments].concat();
    let (status, _, errors) = run_with(folder.path(), &arguments, b"");
    (status, errors)
}

#[test]
fn lang_must_be_a_language_tag() {
    for code in ["fi", "myv", "sr-Latn-RS", "x-mine"] {
        assert_eq!(page(&["-o", "x.html", "--lang", code]), (0, String::new()));
    }
    for code in ["Finnish", "fi_FI", "fi-", ""] {
        let (status, errors) = page(&["-o", "x.html", "--lang", code]);
        assert!(
            status == 2 && errors.contains("`pt-BR`"),
            "{code}: {errors}"
        );
    }
}

#[test]
fn a_missing_folder_is_named() {
    let (status, errors) = page(&["-o", "no/x.html"]);
    assert!(
        status == 1 && errors.contains("there is no folder `no`"),
        "{errors}"
    );
    assert!(!errors.contains(".tmp"), "{errors}");
}
