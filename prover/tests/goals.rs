//! What an `unknown` says: each open goal, its path and its line, and the limit that was reached.

use dlcert_formats::read_archive;
use dlcert_prover::{Meter, Options, Outcome, Report, prove_with};
use dlcheck::certificate::Claim;
use dlcheck::{Limit, Limits};
use std::time::Duration;

/// The problem starts on line 2.
fn report_within(problem: &str, options: &Options, timeout: Duration) -> Report {
    let search = || {
        let text = format!("ArchiveEntry \"e\" Problem\n{problem}\nEnd. End.");
        let entry = read_archive("e.kyx", text.as_bytes()).unwrap().entries.remove(0);
        let meter = Meter::new(timeout, Default::default());
        prove_with("e", &entry.problem.unwrap(), &[], options, &meter)
    };
    let thread = std::thread::Builder::new().stack_size(Limits::default().stack_bytes());
    std::thread::scope(|scope| thread.spawn_scoped(scope, search).unwrap().join().unwrap())
}

/// With no refutation, which would settle these small false statements.
fn proof_only() -> Options {
    let mut options = Options::default();
    (options.only, options.effort) = (Some(Claim::Proves), Some(1_500_000));
    options
}

fn report(problem: &str) -> Report {
    report_within(problem, &proof_only(), Duration::MAX)
}

fn reason(report: &Report) -> &str {
    match &report.outcome {
        Outcome::Unknown { reason } => reason,
        other => panic!("decided: {other:?}"),
    }
}

fn paths(report: &Report) -> Vec<String> {
    report.goals.iter().map(|goal| goal.path.join(", ")).collect()
}

#[test]
fn every_open_branch_and_conjunct_is_listed_and_no_proved_one() {
    let report = report(
        "x>=0 & y>=0 & z>=0 ->
         [{ { x:=x-1;
           ++ x:=x+1;
           ++ z:=z-2; }
            {y'=1}
         }*@invariant(x>=0 &
           y>=0 &
           z>=0)]x+y+z>=0",
    );
    let expected = [
        "loop step (line 3), branch 1 (line 3), ODE (line 6), conjunct 1 (line 7)",
        "loop step (line 3), branch 3 (line 5), ODE (line 6), conjunct 3 (line 9)",
    ];
    assert_eq!(paths(&report), expected);
    assert_eq!(report.goals.iter().map(|goal| goal.line).collect::<Vec<_>>(), [Some(7), Some(9)]);
    for (goal, path) in report.goals.iter().zip(expected) {
        assert!(reason(&report).contains(&format!("open goal: {goal}\n  path: {path}\n")));
        assert!(goal.reason.contains("is not shown to be kept by the loop's body"), "{goal:?}");
    }
}

#[test]
fn advice_says_what_held_what_failed_where_and_what_to_paste() {
    let report = report(
        "x=0 & y=1 ->
         [{ x:=x+y;
           ++ x:=x-3;
         }*@invariant(y>0 & x>=0)]x>=0",
    );
    let [advice] = &report.advice[..] else { panic!("{:?}", report.advice) };
    assert_eq!((advice.program.as_str(), advice.line), ("loop", 3));
    assert_eq!(advice.annotation.as_deref(), Some("@invariant(y > 0)"));
    assert_eq!(advice.remarks[0], "the hint y > 0 holds");
    assert!(advice.remarks[1].starts_with("the hint x >= 0 is not shown to be kept"), "{advice}");
    assert!(advice.remarks[2].starts_with("  in branch 2 (line 4): "), "{advice}");
    assert!(advice.remarks[2].contains("is broken where x = "), "{advice}");
    assert!(advice.remarks[3].starts_with("next: if a run can reach that state"), "{advice}");
    assert!(reason(&report).ends_with(&advice.to_string()));
}

#[test]
fn facts_that_hold_only_together_are_offered_and_can_be_pasted() {
    let model = |annotation: &str, post: &str| {
        format!("a=1 & b=2 & c=0 -> [{{a:=a+b; b:=a*b; c:=c+1;}}*{annotation}]{post}")
    };
    let annotation = report(&model("", "c<=7")).advice[0].annotation.clone().unwrap();
    assert_eq!(annotation, "@invariant(a >= 1 & b >= 2 & c >= 0)");
    let pasted = report(&model(&annotation, "c<=7"));
    assert_eq!(paths(&pasted), ["loop exit (line 2)"]);
}

#[test]
fn advice_on_an_ode_tells_useful_hints_from_others() {
    let report = report("x=1 & y=1 -> [{x'=x*y^2, y'=-y}@invariant(y>0, y>=1)]x<=1");
    let [advice] = &report.advice[..] else { panic!("{:?}", report.advice) };
    let annotation = advice.annotation.as_deref().unwrap();
    assert!(annotation.starts_with("@invariant(y > 0, x > 0"), "{advice}");
    assert!(!annotation.contains("y >= 1"), "{advice}");
    let useless = "the hint y >= 1 is not shown to hold along the ODE, so it is of no use yet";
    assert!(advice.remarks.iter().any(|remark| remark == useless), "{advice}");
}

#[test]
fn a_goal_has_the_names_of_the_model_alone() {
    let report = report(
        "x=0 & y=0 -> [y:=y+1; {x:=x+2; d:=*; ?d>0; {y'=d & y!=5}}*@invariant(x!=1001 & y>=0)]x!=1001",
    );
    let [goal] = &report.goals[..] else { panic!("{:?}", report.goals) };
    assert_eq!(goal.alternatives, ["[x:=x + 2; d:=*; ?d > 0; {y'=d & y != 5}](x != 1001)"]);
    assert!(goal.reason.contains("is broken where x = 999, y = "), "{}", goal.reason);
    assert!(goal.reason.contains(", by choosing d = "), "{}", goal.reason);
    assert!(!reason(&report).contains('_'), "{}", reason(&report));
}

#[test]
fn the_start_and_the_exit_of_a_loop_are_listed_beside_its_step() {
    let report = report("x>=0 -> [{x:=x-1;}*@invariant(x>=1)]x>=2");
    assert_eq!(paths(&report), ["loop start (line 2)", "loop step (line 2)", "loop exit (line 2)"]);
}

#[test]
fn a_conjunct_has_the_line_of_the_postcondition_and_not_that_of_an_equal_assumption() {
    let report = report("x>=1 & y>=1 ->\n[{x'=x*y, y'=-y^2}]\n(x>0 &\ny>=1)");
    assert_eq!(paths(&report), ["ODE (line 3), conjunct 2 (line 5)"]);
    assert_eq!(report.goals[0].alternatives, ["[{x'=x*y, y'=-y^2}](y >= 1)"]);
}

#[test]
fn a_conjunct_that_needs_a_further_invariant_is_not_listed() {
    let report = report("x=0 & v=1 & n=0 -> [{x:=x+v; v:=v+1; n:=n+2;}*]\n(x>=0 &\nn!=1001)");
    assert_eq!(paths(&report), ["loop step (line 2), conjunct 2 (line 4)"]);
}

#[test]
fn a_search_that_ends_early_still_lists_no_easy_branch() {
    let mut options = proof_only();
    options.effort = Some(10);
    let problem = "x=0 -> [{x:=x+2; ++ x:=x; ++ x:=x-4;}*]x!=1001";
    let expected = [1, 3].map(|number| format!("loop step (line 2), branch {number} (line 2)"));
    assert_eq!(paths(&report_within(problem, &options, Duration::MAX)), expected);
}

#[test]
fn the_list_stays_short_where_paths_multiply() {
    let choices = (1..=16).map(|i| format!("{{x:=x+{i}; ++ x:=x-y{i};}}"));
    let report = report(&format!("x>=0 -> [{}]x>=0", choices.collect::<String>()));
    assert!((2..100).contains(&report.goals.len()), "{}", report.goals.len());
}

#[test]
fn the_limit_that_ended_the_search_is_named() {
    let hard = "x=0 -> [{x:=x+2;}*]x!=1001";
    let late = report_within(hard, &Options::default(), Duration::ZERO);
    assert!(reason(&late).starts_with("the search ran out of time\n"), "{}", reason(&late));
    assert_eq!(late.goals.len(), 1);
    let mut options = Options::default();
    options.effort = Some(10);
    let tired = report_within(hard, &options, Duration::MAX);
    assert!(reason(&tired).starts_with("the search used up its effort\n"), "{}", reason(&tired));
}

#[test]
fn steps_are_built_under_the_limit_on_work() {
    let (problem, mut options) = ("x>=y & y>=0 -> (x+y+1)^3>=(2*y)^3", proof_only());
    let report = report_within(problem, &options, Duration::MAX);
    assert!(matches!(report.outcome, Outcome::Proved { .. }));
    options.limits.set(Limit::Work, 50);
    let report = report_within(problem, &options, Duration::MAX);
    assert!(reason(&report).contains("over the limit --max-work 50"), "{}", reason(&report));
}

#[test]
fn nothing_is_called_false_that_the_checker_has_not_confirmed() {
    for problem in [
        "x=0 -> [{x:=x+2;}*]x!=1001",
        "x^2=2 -> x<0",
        "x=1 -> [{x'=x^2}]x<=2",
        "\\forall e (e>0 -> \\exists d (d>0 & \\forall y ((y-x)^2<d^2 -> (y^2-x^2)^2<e^2)))",
        "\\forall e (e>0 -> \\exists d (d>0 & \\forall x \\forall y \
         (x^2+y^2<d^2 -> [{x'=y, y'=-100*x-y}]x^2+y^2<e^2)))",
    ] {
        let mut options = Options::default();
        options.effort = Some(1_500_000);
        if let Outcome::Unknown { reason } = report_within(problem, &options, Duration::MAX).outcome
        {
            assert!(!reason.contains("false"), "{problem}: {reason}");
        }
    }
    let report = report("x=0 -> [{x:=x+2;}*]x!=1001");
    let cause = "a subgoal, though perhaps not the statement, is broken where x = 999";
    assert!(report.goals[0].reason.ends_with(cause), "{}", reason(&report));
}
