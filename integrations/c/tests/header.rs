//! The header is what cbindgen makes of the source.

#[test]
fn the_header_is_up_to_date() {
    let config = cbindgen::Config::from_file("cbindgen.toml").unwrap();
    let builder = cbindgen::Builder::new()
        .with_config(config)
        .with_src("src/lib.rs");
    let mut header = vec![];
    builder.generate().unwrap().write(&mut header);
    if std::env::var_os("BLESS").is_some() {
        std::fs::write("fstb.h", &header).unwrap();
    }
    assert!(
        std::fs::read("fstb.h").unwrap() == header,
        "run `BLESS=1 cargo test`"
    );
}
