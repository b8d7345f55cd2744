//! Feeds any bytes to one format's parser, the compiler behind it, the lints and lookup.
//!
//! `FORMAT=lexc cargo fuzz run compile`, for any format's name, `tables` included. Files that the
//! input names are looked for in a scratch folder.
#![no_main]

use fst_build::__private::Direction;
use fst_build::Grammar;
use fst_runtime::__private::Table;
use fst_runtime::Readings;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let format = Grammar::__format(&std::env::var("FORMAT").expect("set FORMAT")).unwrap();
    let folder = std::env::temp_dir().join(format!("fst-fuzz-{}", std::process::id()));
    let mut content = bytes.to_vec();
    if format == fst_build::Format::Tables {
        // With a true checksum, the damage reaches the code behind it.
        content.extend(xxhash_rust::xxh3::xxh3_64(bytes).to_le_bytes());
    }
    std::fs::create_dir_all(&folder).and_then(|()| std::fs::write(folder.join("input"), content)).unwrap();

    let grammar = Grammar::new("fuzz").__root(&folder).source_as("input", format).max_size(20_000);
    let mut layouts = Vec::from_iter(grammar.__stored(Direction::Analyze, |length| Some(vec![0; length])));
    match grammar.__compile(bytes.len().is_multiple_of(8)) {
        Ok((compiled, warnings)) => {
            drop((warnings.to_string(), compiled.to_att()));
            layouts.extend(compiled.layouts);
        }
        Err(errors) => assert!(errors.has_errors() && !errors.to_string().is_empty()),
    }
    for layout in layouts {
        Table::new(&layout, None).lookup("ab", &mut Readings::<()>::new());
    }
});
