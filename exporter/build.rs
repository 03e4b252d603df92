//! Fingerprints the sources that decide what a package holds. An audit can expect the very same
//! exports and report only from a package that was made with the same sources.

use std::io;
use std::path::Path;

fn main() -> io::Result<()> {
    let mut hash = 0xcbf2_9ce4_8422_2325;
    // The others are there only in a checkout. A published crate's version stands for them.
    let others = ["../checker/src", "../formats/src", "../prover/algebra/src"];
    for folder in ["coq", "isabelle", "spec", "src"].into_iter().chain(others).map(Path::new) {
        if folder.is_dir() {
            println!("cargo::rerun-if-changed={}", folder.display());
            absorb(folder, &mut hash)?;
        }
    }
    println!("cargo::rustc-env=DLCERT_BUILD={hash:016x}");
    Ok(())
}

/// FNV-1a is enough: the fingerprint tells builds apart, and vouches for nothing.
fn absorb(path: &Path, hash: &mut u64) -> io::Result<()> {
    if path.is_dir() {
        let mut parts =
            path.read_dir()?.map(|item| Ok(item?.path())).collect::<io::Result<Vec<_>>>()?;
        parts.sort();
        parts.iter().try_for_each(|part| absorb(part, hash))?;
    } else {
        for byte in std::fs::read(path)? {
            *hash = (*hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
        }
    }
    Ok(())
}
