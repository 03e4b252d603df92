//! A user's program, written against the crates of release 0.1.0. Add to it, but change none of it:
//! its matches have no wildcard and its patterns no `..` wherever that release allowed so.
#![allow(deprecated, reason = "that release had nothing else")]

use dlcert_exporter::package::{self, PublicKey, Signature};
use dlcert_exporter::{Checked, Dossier, ModelSource, Target, Vacuity, outline, text};
use dlcert_formats::{
    Annotation, Archive, Candidate, Defect, Diagnostic, Hints, Problem, Proof, Question,
    TacticHint, certificate_text, extended_certificate_text, json, parse_formula, parse_problem,
    parse_term, read_archive, read_archive_within, read_automaton, smtlib,
};
use dlcert_prover::{Meter, Outcome, prove, vacuity};
use dlcheck::certificate::{Certificate, Claim, Statement};
use dlcheck::logics::{Extended, Logic};
use dlcheck::record::Field;
use dlcheck::rules::Rule;
use dlcheck::sequent::{Sequent, Side, Signed};
use dlcheck::syntax::{
    Formula, FormulaKind as F, Name, Program, ProgramKind as P, Relation, Term, TermKind as T,
};
use dlcheck::{Budget, Limit, Limits, Reason, Verified, check};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

const MODEL: &str = r#"ArchiveEntry "grows" Definitions Real rate = 2; End. ProgramVariables Real x; End.
    Problem x >= 1 -> [{x:=rate*x;}*@invariant(x >= 1)] x > 0 End. Tactic loop("x>=1", 1) End. End.
    ArchiveEntry "wrong" Problem x = 0 -> [x:=x-1;] x >= 0 End. End.
    ArchiveEntry "typo" Problem x > End. End."#;

fn on_large_stack(work: fn()) {
    let builder = std::thread::Builder::new().stack_size(Limits::default().stack_bytes());
    builder.spawn(work).unwrap().join().unwrap();
}

fn meter() -> Meter {
    Meter::new(Duration::from_secs(600), Arc::new(AtomicBool::new(false)))
}

fn certificate(outcome: Outcome) -> (Claim, Vec<u8>) {
    match outcome {
        Outcome::Proved { certificate } => (Claim::Proves, certificate.into()),
        Outcome::Refuted { certificate, run } => {
            assert!(!run.is_empty());
            (Claim::Refutes, certificate.into())
        }
        Outcome::Unknown { reason } => panic!("{reason}"),
        _ => panic!("a new kind of outcome"),
    }
}

fn term_size(term: &Term) -> usize {
    1 + match term.kind() {
        T::Var(_) | T::Num(_) => 0,
        T::Neg(a) | T::Abs(a) | T::Pow(a, _) | T::Root(a, _) => term_size(a),
        T::Add(a, b) | T::Sub(a, b) | T::Mul(a, b) | T::Div(a, b) | T::Min(a, b) | T::Max(a, b) => {
            term_size(a) + term_size(b)
        }
        T::Apply(_, arguments) => arguments.iter().map(term_size).sum(),
    }
}

fn formula_size(formula: &Formula) -> usize {
    1 + match formula.kind() {
        F::True | F::False => 0,
        F::Compare(
            Relation::Eq | Relation::Ne | Relation::Lt | Relation::Le | Relation::Gt | Relation::Ge,
            a,
            b,
        ) => term_size(a) + term_size(b),
        F::Predicate(_, arguments) => arguments.iter().map(term_size).sum(),
        F::Not(p) | F::Forall(_, p) | F::Exists(_, p) => formula_size(p),
        F::And(p, q) | F::Or(p, q) | F::Imply(p, q) | F::Equiv(p, q) => {
            formula_size(p) + formula_size(q)
        }
        F::Box(a, p) | F::Diamond(a, p) => program_size(a) + formula_size(p),
    }
}

fn program_size(program: &Program) -> usize {
    1 + match program.kind() {
        P::Assign(_, value) => term_size(value),
        P::AssignAny(_) => 0,
        P::Test(p) => formula_size(p),
        P::Ode(rates, domain) => {
            rates.iter().map(|(_, e)| term_size(e)).sum::<usize>() + formula_size(domain)
        }
        P::Sequence(a, b) | P::Choice(a, b) => program_size(a) + program_size(b),
        P::Loop(a) => program_size(a),
    }
}

#[test]
fn it_reads_models() {
    let archive: Archive = read_archive("m.kyx", MODEL.as_bytes()).unwrap();
    let Problem { statement: Statement::Dl(formula), hints, .. } =
        archive.entries[0].problem.as_ref().unwrap()
    else {
        panic!("not plain dL")
    };
    assert_eq!(formula_size(formula), 13);
    assert_eq!(archive.entries[0].definitions[0].text, "Real rate = 2");
    let Annotation { program, invariants, variants } = &hints.annotations[0];
    let Candidate { when_rate, formula: invariant } = &invariants[0];
    assert!(when_rate.is_none() && variants.is_empty() && hints.extended.is_empty());
    assert_eq!(program.written(), parse_term("x").unwrap().variables());
    assert!(matches!(&hints.tactics[0][0], TacticHint::LoopInvariant(it) if it == invariant));
    match archive.entries[2].problem.as_ref().unwrap_err() {
        Defect::Error(Diagnostic { file_name, line, column, .. }) => {
            assert_eq!((file_name.as_str(), *line, *column), ("m.kyx", 4, 37))
        }
        Defect::Unsupported(what) => panic!("{what}"),
    }
    let mut limits = Limits::default();
    limits.set(Limit::Exponent, 2);
    let steep = read_archive_within("m.kyx", b"Problem x^3 > 0 End.", &limits).unwrap();
    assert!(matches!(steep.entries[0].problem, Err(Defect::Unsupported(_))));
    assert_eq!(parse_problem("[{x'>=0}]true").unwrap().statement.logic(), Logic::Dal.name());
    let mut question = Question::default();
    (question.initially, question.forbidden) = (Some("x == 0".into()), Some("x < 0".into()));
    let xml = "<sspaceex><component id='s'><param name='x' type='real'/>\
        <location id='1' name='on'><flow>x' == 1</flow></location></component></sspaceex>";
    let automaton = read_automaton("clock.xml", xml.as_bytes(), &question, &limits).unwrap();
    let statement = automaton.entries[0].problem.as_ref().unwrap().statement.to_string();
    assert_eq!(statement, "mode = 0 & x = 0 -> [{?mode = 0; {x'=1}}*]!(x < 0)");
}

#[test]
fn it_builds_a_proof_by_hand() {
    let limits = Limits::default();
    let p = Term::var(&Name::new("x").unwrap()).compare(Relation::Gt, &Term::natural(0));
    let statement = p.implies(&p);
    assert_eq!(statement, parse_formula("x > 0 -> x > 0").unwrap());
    let rule = Rule::Decompose(Signed { side: Side::Right, formula: statement.clone() });
    assert_eq!(rule.inference(&mut Budget::new(&limits)).unwrap().premises.len(), 1);
    assert!(matches!(
        Proof::infer(rule.clone(), vec![]),
        Err(Reason::PremiseCount { expected: 1, found: 0 })
    ));
    let proof = Proof::infer(rule, vec![Proof::infer(Rule::Identity(p), vec![]).unwrap()]).unwrap();
    let sequent: Sequent = proof.sequent().clone();
    let proof = Proof::stated(sequent, proof.rule().clone(), proof.premises().to_vec());
    let text = certificate_text("Identity", Claim::Proves, &statement, &proof);
    let verified: Verified = check(text.as_bytes(), &limits).unwrap();
    assert_eq!((verified.obligation(), verified.certificate().steps.len()), (&statement, 2));
    let rejection =
        check(text.replace("Identity", "Other").as_bytes(), &limits).map(drop).unwrap_err();
    assert_eq!(rejection.line, text.lines().count());
    let as_json = json::to_json(text.as_bytes(), &limits).unwrap();
    assert_eq!(json::from_json(as_json.as_bytes(), &limits).unwrap(), text);
    assert!(json::SCHEMA.contains("records"));
    let extended = Extended::new(Logic::Dal, &Field::Formula(statement)).unwrap();
    let text = extended_certificate_text("Identity", Claim::Proves, &extended, &[], &proof);
    assert_eq!(Certificate::read(text.as_bytes(), &limits).unwrap().statement.logic(), "DAL");
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(dlcert_formats::file_stem("An identity"));
    dlcert_formats::write_atomically(&path, text.as_bytes()).unwrap();
    assert_eq!(std::fs::read_to_string(folder.path().join("An-identity")).unwrap(), text);
}

#[test]
fn it_proves_exports_and_packs() {
    on_large_stack(|| {
        let (limits, source) =
            (Limits::default(), ModelSource::archive("m.kyx".into(), MODEL.into()));
        let (archive, mut dossier) =
            (source.read(&limits).unwrap(), Dossier::new(&source, &limits).unwrap());
        for (position, expected) in [Claim::Proves, Claim::Refutes].into_iter().enumerate() {
            let (entry, meter) = (&archive.entries[position], meter());
            let (claim, bytes) =
                certificate(prove(&entry.name, entry.problem.as_ref().unwrap(), &[], &meter));
            assert!(claim == expected && !meter.expired() && meter.spent() > 0);
            let checked = Checked::new(bytes, &limits).unwrap();
            assert_eq!(
                dlcert_exporter::matching_entry(&archive, checked.verified().certificate()),
                Ok(position)
            );
            assert_eq!(dossier.add(checked), Ok(position));
        }
        let statement = &archive.entries[0].problem.as_ref().unwrap().statement;
        let (_, bytes) = certificate(prove(
            "bare",
            &Problem::new(statement.clone(), Hints::default()),
            &[],
            &meter(),
        ));
        assert!(check(&bytes, &limits).unwrap().work() > 0);
        let assumed = dlcert_exporter::assumptions(statement).unwrap();
        let (Outcome::Refuted { certificate, .. } | Outcome::Proved { certificate }) =
            vacuity("grows", &assumed, &meter())
        else {
            panic!("no verdict on the assumptions")
        };
        let evidence = Checked::new(certificate.into(), &limits).unwrap();
        assert!(!Vacuity::of(statement, Some(evidence.verified())).is_warning());
        dossier.add_assumptions(0, evidence).unwrap();
        assert!(dlcert_exporter::obstacle(&archive.entries[2]).is_some());
        let proofs = dossier.certificates();
        assert_eq!(text::state(proofs[1].counterexample()), "x = 0");
        assert!(outline::outline_lines(&proofs[0], true).count() > 1);
        assert!(
            smtlib::leaves(proofs[0].certificate()).all(|leaf| leaf.text.contains("check-sat"))
        );
        for target in [Target::Coq, Target::Isabelle] {
            assert!(target.gap(&proofs[0]).is_none() && !target.export(&proofs).is_empty());
        }
        assert!(dlcert_exporter::report(&dossier).contains("grows"));
        let bytes = package::pack(&dossier, None).unwrap();
        let audit = package::audit(&bytes, None::<&PublicKey>, &limits).unwrap();
        match audit.signature {
            Signature::Unsigned => {}
            Signature::Unverified(key) | Signature::Verified(key) => panic!("signed by {key}"),
        }
        let verdicts = audit.dossier.entries().map(|(_, finding)| finding.map(|it| it.is_proof()));
        assert_eq!(verdicts.collect::<Vec<_>>(), [Some(true), Some(false), None]);
    });
}
