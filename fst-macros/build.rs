//! Having a build script gives this crate an `OUT_DIR`, which is where the macros keep their cache.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
}
