fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // wasm-split-cli follows relocations to find what each piece uses. As a rustflag this would be lost to RUSTFLAGS.
    let is_wasm = std::env::var("CARGO_CFG_TARGET_FAMILY").is_ok_and(|family| family == "wasm");
    if is_wasm && std::env::var_os("CARGO_FEATURE_DRAFT").is_none() {
        println!("cargo::rustc-link-arg-bins=--emit-relocs");
    }
}
