//! The crate's build script. It links the icon into the Windows programs when `build.sh` has compiled it, and otherwise
//! does nothing.

const VARIABLE: &str = "CUTLINE_WINDOWS_RESOURCES";

fn main() {
    println!("cargo::rerun-if-env-changed={VARIABLE}");
    if let Ok(resources) = std::env::var(VARIABLE) {
        println!("cargo::rerun-if-changed={resources}");
        println!("cargo::rustc-link-arg-bins={resources}");
    }
}
