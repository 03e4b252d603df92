//! The corpus: certificates that every release must accept.

use crate::support::{Sandbox, installed, names_in, project};
use std::path::Path;

/// Each model, and the folder of its certificates.
pub fn models() -> Vec<(String, String)> {
    let groups =
        names_in(project("corpus")).into_iter().map(|name| project(&format!("corpus/{name}")));
    let mut found = Vec::new();
    for group in groups.filter(|group| Path::new(group).is_dir()) {
        for path in names_in(&group).iter().map(|name| format!("{group}/{name}")) {
            if Path::new(&path).is_dir() {
                let mut models =
                    ["kyx", "xml"].iter().map(|extension| format!("{path}.{extension}"));
                let model = models.find(|model| Path::new(model).is_file());
                found.push((model.unwrap_or_else(|| panic!("{path} has no model")), path));
            }
        }
    }
    assert!(!found.is_empty());
    found
}

fn is_false_twin(model: &str) -> bool {
    Path::new(model).with_extension("").to_string_lossy().ends_with("-false")
}

#[test]
fn every_certificate_checks_against_its_model() {
    let sandbox = Sandbox::new();
    for (model, folder) in models() {
        let call = "check --json --allow-refutations --model";
        let claims = sandbox.dlcert_with(call, &[&model, &folder]).exits(0).column("claim");
        let expected = if is_false_twin(&model) { "refutes" } else { "proves" };
        assert!(claims.iter().all(|claim| claim == expected), "{model}");
    }
}

#[test]
fn a_model_of_each_group_is_shown_packed_and_audited() {
    let (sandbox, mut models) = (Sandbox::new(), models());
    models.retain(|(model, _)| !is_false_twin(model));
    models.dedup_by_key(|(model, _)| Path::new(model).parent().map(Path::to_owned));
    for (model, folder) in models {
        let checked = sandbox.dlcert_with("check --json", &[&folder]).exits(0);
        let logic = &checked.column("logic")[0];
        sandbox.dlcert_with("show", &[&folder]).exits(0).says(&format!("logic: {logic}\n"));
        sandbox.dlcert_with("report", &[&model, &folder]).exits(0);
        let escapes = |name: &String| {
            std::fs::read_to_string(Path::new(&folder).join(name)).unwrap().contains("\n(escape ")
        };
        let has_premise = sandbox.text("report.html").contains("has the premise flows_exist");
        assert_eq!(has_premise, names_in(Path::new(&folder)).iter().any(escapes), "{model}");
        sandbox.dlcert_with("pack -o p.zip", &[&model, &folder]).exits(0);
        let proved = format!(" {} proved", checked.rows().len());
        sandbox
            .dlcert("audit p.zip --strict")
            .exits(0)
            .says(&proved)
            .says(&format!("logic: {logic},"));
    }
}

#[test]
fn z3_finds_no_leaf_satisfiable() {
    if !installed("z3") || !installed("timeout") {
        return;
    }
    let (sandbox, models) = (Sandbox::new(), models());
    let folders: Vec<&str> = models.iter().map(|(_, folder)| folder.as_str()).collect();
    sandbox.dlcert_with("export --to smtlib -o leaves", &folders).exits(0);
    let mut leaves: Vec<String> = (sandbox.names("leaves").iter())
        .map(|name| sandbox.text(&format!("leaves/{name}")).split_once('\n').unwrap().1.into())
        .collect();
    leaves.sort();
    leaves.dedup();
    let (mut asked, mut decided) = (0, 0);
    while asked < leaves.len() {
        let batch = &leaves[asked..leaves.len().min(asked + 50)];
        sandbox.write("batch.smt2", batch.join("(reset)\n"));
        let ran = sandbox.run("timeout", "10 z3 -t:500 batch.smt2");
        for (answer, leaf) in ran.stdout.lines().zip(batch) {
            assert!(["unsat", "unknown"].contains(&answer), "{answer} on\n{leaf}");
            decided += usize::from(answer == "unsat");
        }
        // Z3 4.8 now and then hangs in its own timer. The next batch starts at that leaf, or after
        // it if it came first.
        asked += ran.stdout.lines().count().max(1);
    }
    assert!(decided * 20 >= leaves.len() * 19, "{decided} of {}", leaves.len());
}
