//! The model as scripts see it, with no definition expanded.

use crate::{archive, shared_files};
use dlcert_formats::{Folded, Phrase, Proof, model_certificate_text, parse_formula, read_archive};
use dlcheck::certificate::{Certificate, Claim, Statement};
use dlcheck::sequent::Sequent;
use dlcheck::syntax::Name;
use dlcheck::{Budget, Limits, Rule};
use std::sync::Arc;

const MODEL: &str = r#"Definitions Real n = 1+m; Real m = 1; Real g(Real v) = v^n; End.
    ArchiveEntry "e"
    Definitions Real c; R h(R) = (.+c()). Bool p(Real y) <-> abs(y) > g(c);
      HP a ::= {if (p(x)) {x:=h(x);}}; HG game ::= {{x:=1;}^@}; End.
    ProgramVariables Real x; End.
    Problem p(x) -> [{a;}*@invariant(p(x))]x > c() End. End."#;

fn folded() -> Arc<Folded> {
    archive(MODEL).entries.remove(0).problem.unwrap().hints.folded.unwrap()
}

fn shown(phrase: &Phrase) -> String {
    match phrase {
        Phrase::Term(term) => format!("term {term}"),
        Phrase::Formula(formula) => format!("formula {formula}"),
        Phrase::Program(program) => format!("program {program}"),
        _ => unreachable!(),
    }
    .replace(' ', "")
}

#[test]
fn definitions_stay_folded() {
    let folded = folded();
    assert_eq!(folded.statement.to_string(), "p(x) -> [{?a();}*](x > c)");
    let name = |text| Name::new(text).unwrap();
    let body = |text| shown(&folded.definitions.get(&name(text)).unwrap().body);
    let names: Vec<_> = folded.definitions.iter().map(|it| it.name.as_str()).collect();
    assert_eq!(names, ["n", "m", "g", "h", "p", "a", "game"]);
    assert_eq!(body("g"), "termv^2");
    assert_eq!(body("p"), "formulaabs(y)>g(c)");
    assert_eq!(body("a"), "program?p(x);x:=h(x);++?!p(x);");
    let dot = &folded.definitions.get(&name("h")).unwrap().parameters[0];
    assert_eq!(body("h"), format!("term{dot}+c"));
    assert!(["c", "x", "n", "game"].iter().all(|it| folded.declares(&name(it))));
    assert!(!folded.declares(&name("t_")));
}

#[test]
fn the_strings_of_scripts_are_read_tolerantly() {
    let (folded, primed) = (folded(), Folded::primed(&Name::new("x").unwrap()));
    for (text, expected) in [
        ("old(x)+t__0*x()^n", "term old(x)+t__0*x^2".into()),
        ("p(abs__0)", "formula p(abs__0)".into()),
        ("q(x_0) & true", "formula q(x_0) & true".into()),
        ("y'=c*y+1", "program {y'=c*y+1}".into()),
        ("{y'=1, z'=y & y>0}@invariant(y>0)", "program {y'=1, z'=y & y>0}".into()),
        ("a{|^@|};", "program ?a();".to_string()),
        ("[x':=1;]x'>0", format!("formula [{primed}:=1;] ({primed}>0)")),
    ] {
        assert_eq!(shown(&folded.read(text).unwrap()), expected.replace(' ', ""));
    }
    assert_eq!(folded.read("x:=1; y:=").unwrap_err().column, 10);
}

#[test]
fn every_public_entry_is_read_and_keeps_its_definitions_in_a_certificate() {
    let (limits, mut expanded) = (Limits::default(), Vec::new());
    let files = ["benchmarks", "archives", "studies"].into_iter().flat_map(shared_files);
    for path in files {
        for entry in read_archive("m.kyx", &std::fs::read(&path).unwrap()).unwrap().entries {
            let problem = entry.problem.unwrap_or_else(|why| panic!("{}: {why:?}", entry.name));
            let Statement::Dl(statement) = &problem.statement else { continue };
            assert!(parse_formula(&statement.to_string()).unwrap() == *statement, "{}", entry.name);
            let proof = Proof::stated(Sequent(vec![]), Rule::Cut(statement.clone()), vec![]);
            let text =
                model_certificate_text("e", Claim::Proves, statement, &problem.hints, &proof);
            let folded = Certificate::read(text.as_bytes(), &limits).unwrap().folded;
            let kept = folded.iter().flat_map(|it| &it.definitions);
            let is_implicit = entry.definitions.iter().any(|it| it.text.starts_with("implicit"));
            if !is_implicit && kept.count() < entry.definitions.len() {
                expanded.push(entry.name);
            }
            let meaning = folded.map(|it| it.expanded(&mut Budget::new(&limits)).unwrap());
            assert!(meaning.is_none_or(|it| it == *statement));
        }
    }
    assert_eq!(expanded, [""; 0]);
}
