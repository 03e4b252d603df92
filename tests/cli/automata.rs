//! SpaceEx models, whose statement depends on more than one file.

use crate::support::{Sandbox, project};

#[test]
fn a_package_holds_all_that_is_asked_of_an_automaton() {
    let sandbox = Sandbox::new();
    for extension in ["xml", "cfg"] {
        let text = std::fs::read(project(&format!("corpus/automata/thermostat.{extension}")));
        sandbox.write(&format!("room.1.{extension}"), text.unwrap());
    }
    let asked = "--property x>=-100";
    sandbox.dlcert(&format!("list room.1.xml {asked}")).exits(0).says("stands for");
    sandbox.dlcert(&format!("prove room.1.xml -o out {asked}")).exits(0);
    sandbox.dlcert(&format!("check out --model room.1.xml {asked}")).exits(0);
    sandbox.dlcert("check out --model room.1.xml").exits(1).says("the statement is not that of");
    std::fs::rename(sandbox.path("room.1.cfg"), sandbox.path("elsewhere.cfg")).unwrap();
    sandbox
        .dlcert(&format!("pack room.1.xml out -o p.zip --config elsewhere.cfg {asked}"))
        .exits(0);
    sandbox
        .dlcert("audit p.zip --unpack files")
        .exits(0)
        .says("proved \"room.1\"")
        .says("x >= -100");
    assert_eq!(sandbox.names("files/model"), ["room-1.cfg", "room-1.xml"]);
}
