use dlcert_algebra::Meter;
use dlcert_formats::{Proof, TacticHint, read_archive};
use dlcert_goal::{Failure, Goal};
use dlcert_script::{Automation, Place, Setting, run};
use dlcheck::Rule;
use dlcheck::certificate::Statement;
use dlcheck::sequent::{Sequent, Side};
use dlcheck::syntax::Formula;
use std::time::Duration;

const DECLARATIONS: &str = "Definitions Real A, b; Real two = 2; Real sq(Real z) = z^2;
    Bool pos(Real z) <-> z > 0; Bool both(Real z) <-> pos(z) & b > 0; HP up ::= { x := x + 1; }; End.
    ProgramVariables Real x, y, v, a, t; End.";

/// Takes every goal as proved, so that the steps before it can be checked.
struct Premises;

impl Automation for Premises {
    fn search(&self, goal: &Sequent, _: &[TacticHint], _: usize) -> Result<Proof, Failure> {
        Ok(Proof::stated(goal.clone(), Rule::Cut(Formula::truth(true)), Vec::new()))
    }

    fn statement(&self, _: &str) -> Option<Formula> {
        None
    }

    fn lemma(&self, _: &str, _: usize) -> Result<Proof, Failure> {
        Err(Failure::inapplicable("there is none"))
    }
}

pub struct Ran {
    /// What the last step leaves, in order.
    pub goals: String,
    /// Each with its column in the script.
    pub faults: Vec<String>,
}

pub fn ran(formula: &str, script: &str) -> Ran {
    let text = format!(
        "ArchiveEntry \"e\" {DECLARATIONS} Problem {formula} End. Tactic \"t\"\n{script}; nil\nEnd. End."
    );
    let archive = read_archive("test.kyx", text.as_bytes()).unwrap();
    let problem = archive.entries[0].problem.as_ref().unwrap();
    let Statement::Dl(statement) = &problem.statement else { panic!("not dL") };
    let (folded, meter) =
        (problem.hints.folded.as_ref().unwrap(), Meter::new(Duration::MAX, Default::default()));
    let setting = Setting { statement, folded, automation: &Premises, meter: &meter };
    let fault = |note: &dlcert_script::Note| format!("{}: {}", note.place.column, note.message);
    let mut run = match run(&problem.hints.scripts[0], &setting) {
        Ok(run) => run,
        Err(note) => return Ran { goals: String::new(), faults: vec![fault(&note)] },
    };
    let goals = run.goals_at(Place { line: usize::MAX, column: 0 }).into_iter().map(line);
    let goals = goals.collect::<Vec<_>>().join(" ;; ");
    let faults = run.notes.iter().filter(|note| note.is_fault).map(fault).collect();
    let proof =
        run.search(&Premises, 0, true).unwrap_or_else(|| panic!("a step of `{script}` is unsound"));
    assert!(proof.sequent().0.iter().all(|it| *it == Side::Right.of(statement)), "{script}");
    Ran { goals, faults }
}

fn line(goal: &Goal) -> String {
    let side = |side| goal.side(side).iter().map(|it| goal.text(it)).collect::<Vec<_>>().join(", ");
    format!("{} |- {}", side(Side::Left), side(Side::Right)).trim().into()
}

/// Each row is a formula, a script, and the goals that it leaves with no fault.
pub fn leaves(table: &str) {
    let rows = table.lines().map(str::trim).filter(|row| !row.is_empty());
    let wrong = rows.filter_map(|row| {
        let [formula, script, expected] = row.split(" @@").map(str::trim).collect::<Vec<_>>()[..]
        else {
            panic!("not a row: {row}")
        };
        let Ran { goals, faults } = ran(formula, script);
        let bare = |text: &str| text.replace(' ', "");
        (bare(&goals) != bare(expected) || !faults.is_empty())
            .then(|| format!("{row}\n  gives {goals} {faults:?}"))
    });
    let wrong: Vec<String> = wrong.collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
