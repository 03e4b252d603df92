//! A producer that knows only the specification.

use crate::support::{Ran, Sandbox, project, require};

#[test]
fn the_python_producer_writes_a_certificate_that_checks() {
    let has_blake3 = std::process::Command::new("python3").args(["-c", "import blake3"]).output();
    if require("Python with blake3", has_blake3.is_ok_and(|ran| ran.status.success())) {
        let sandbox = Sandbox::new();
        let mut python = sandbox.command("python3", "");
        let ran = Ran::of(python.arg(project("examples/python/rotation.py"))).exits(0);
        sandbox.write("rotation.dlc", ran.stdout);
        sandbox.dlcert("check rotation.dlc").exits(0).says("[{x'=-y, y'=x}](x^2 + y^2 <= 1)");
    }
}
