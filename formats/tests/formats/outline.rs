//! What an entry has besides its statement: scripts, lines, declarations and warnings.

use crate::{archive, assert_means, entry};
use dlcert_formats::parse_formula;
use dlcheck::certificate::Statement;
use dlcheck::syntax::FormulaKind;

const MODEL: &str = r#"Definitions Real g; /* gravity */ End.
Lemma "fall" Title "Free fall".
Definitions
  /* Still above the ground. */
  Bool up(Real y) <-> y > 0;
End.
ProgramVariables Real x, // height
  v; End.
Problem v = 0 ->
  [{x'=v}@invariant(w > 0, f(x) > 0)] up(x)
End.
Tactic "by hand" print("End."); QE End.
End.
Theorem "broken" ProgramVariables Real z; End. Problem z > End. End."#;

#[test]
fn entries_have_their_outline_even_after_an_error() {
    let archive = archive(MODEL);
    let [fall, broken] = &archive.entries[..] else { panic!("{archive:?}") };
    assert_eq!((fall.kind, fall.start_line, fall.end_line), (Some("Lemma"), 2, 13));
    assert_eq!((broken.kind, broken.start_line, broken.end_line), (Some("Theorem"), 14, 14));
    assert_eq!(fall.metadata, [("Title", "Free fall".into())]);
    let all = archive.declarations.iter().chain(&fall.declarations).chain(&broken.declarations);
    let found: Vec<_> =
        all.map(|it| (&*it.text, it.line, it.column, it.comment.as_deref())).collect();
    let expected = [
        ("Real g", 1, 18, Some("gravity")),
        ("Bool up(Real y) <-> y > 0", 5, 8, Some("Still above the ground.")),
        ("Real x", 7, 23, Some("height")),
        ("v", 8, 3, None),
        ("Real z", 14, 40, None),
    ];
    assert_eq!(found, expected);
}

#[test]
fn parts_of_the_statement_have_their_lines() {
    let problem = archive(MODEL).entries.remove(0).problem.unwrap();
    let Statement::Dl(formula) = &problem.statement else { panic!() };
    let FormulaKind::Imply(assumed, claim) = formula.kind() else { panic!() };
    let FormulaKind::Box(flow, post) = claim.kind() else { panic!() };
    let places = &problem.places;
    let lines = [
        places.line_of_formula(assumed),
        places.line_of_program(flow),
        places.line_of_formula(post),
    ];
    assert_eq!(lines, [Some(9), Some(10), Some(5)]);
    assert_eq!(places.end_of_program(flow), Some((10, 10)));
    assert_eq!(places.line_of_formula(&post.negation()), None);
}

#[test]
fn an_annotation_that_cannot_be_read_is_a_warning() {
    let warnings = archive(MODEL).entries.remove(0).warnings;
    let found: Vec<_> =
        warnings.iter().map(|it| it.to_string().lines().next().unwrap().to_owned()).collect();
    let expected = [
        "model.kyx:10:21: warning: `w` in this annotation is not declared",
        "model.kyx:10:28: warning: this annotation is ignored: `f` is not declared",
    ];
    assert_eq!(found, expected);
}

#[test]
fn scripts_are_kept_as_written_and_are_never_an_error() {
    let script = archive(MODEL).entries.remove(0).problem.unwrap().hints.scripts.remove(0);
    assert_eq!((script.name.as_deref(), script.line, script.column), (Some("by hand"), 12, 17));
    assert_eq!(script.text, " print(\"End.\"); QE ");
    for text in ["cut(\"x) ", "cut({`x) ", "QE /* ", "§ Lemma ( "] {
        let entry =
            entry(&format!("Problem x > 0 End. Tactic \"a\"{text}End. Tactic \"b\" id End."));
        assert_means(&entry, "x > 0");
        let scripts = entry.problem.unwrap().hints.scripts;
        assert_eq!(scripts.iter().map(|it| &*it.text).collect::<Vec<_>>(), [text, " id "]);
    }
}

#[test]
fn a_formula_has_every_line_that_repeats_it() {
    let text = "Problem x>0 ->\n[{x:=1;}*\n@invariant(x>0)]\nx>0 End. Tactic cut(\"x>0\") End.";
    let places = entry(text).problem.unwrap().places;
    assert_eq!(places.lines_of_formula(&parse_formula("x>0").unwrap()), [1, 3, 4]);
}
