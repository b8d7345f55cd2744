//! Each file under `cases/` has one kind of mistake, and what rustc prints for it beside it.
//! After a change of wording, run with `TRYBUILD=overwrite` and read the difference.

#[test]
fn mistakes() {
    trybuild::TestCases::new().compile_fail("cases/*.rs");
}
