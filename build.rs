fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // wasm-split-cli follows relocations to find what each piece uses. As a rustflag this would be lost to RUSTFLAGS.
    if std::env::var("CARGO_CFG_TARGET_FAMILY").is_ok_and(|family| family == "wasm") {
        println!("cargo::rustc-link-arg-bins=--emit-relocs");
    }
}
