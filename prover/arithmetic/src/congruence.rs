//! Equal arguments give equal results: all that is known of undefined symbols.

use super::Arithmetic;
use super::branch::{Branch, Step};
use super::evaluation::Scope;
use dlcert_formats::Proof;
use dlcert_goal::unused_name;
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Relation, Term, TermKind as T};

/// The arguments of an atom whose definition, if it has one, does not always fix its value.
fn operands(atom: &Term) -> &[Term] {
    match atom.kind() {
        T::Apply(_, arguments) => arguments,
        T::Div(_, a) | T::Root(a, _) => std::slice::from_ref(a),
        _ => &[],
    }
}

fn with_operands(atom: &Term, operands: &[Term]) -> Term {
    match (atom.kind(), operands) {
        (T::Apply(f, _), _) => Term::new(T::Apply(f.clone(), operands.to_vec())),
        (T::Div(one, _), [a]) => one.over(a),
        (T::Root(_, n), [a]) => Term::new(T::Root(a.clone(), *n)),
        _ => atom.clone(),
    }
}

fn predicate(formula: &Formula) -> Option<(&Name, &[Term])> {
    match formula.kind() {
        F::Predicate(name, arguments) => Some((name, arguments)),
        _ => None,
    }
}

impl Arithmetic<'_> {
    /// Facts about two applications that the branch's point gives equal arguments and different
    /// results.
    pub(super) fn congruence(&self, branch: &Branch) -> Option<Vec<Step>> {
        let scope = Scope::new(self, &branch.point);
        let agree = |these: &[Term], those: &[Term]| {
            let equal =
                |(a, b)| scope.value(a).compare(scope.value(b)).is_none_or(|order| order.is_eq());
            these.len() == those.len() && these.iter().zip(those).all(equal)
        };
        let is_new = |steps: &Vec<Step>| steps.iter().any(|step| step.is_news(branch));
        let result = |atom: &Term| branch.point.get(self.atoms.borrow_mut().intern(atom));
        for (at, a) in branch.atoms.iter().enumerate() {
            for b in branch.atoms[..at].iter().filter(|b| !operands(b).is_empty()) {
                self.meter.spend(1)?;
                if (result(a) - result(b)).abs() > 1e-9 * result(a).abs()
                    && agree(operands(a), operands(b))
                    && with_operands(a, operands(b)) == *b
                    && let Some(steps) = exchanges(operands(a), operands(b), |given| {
                        with_operands(a, given).compare(Relation::Eq, b)
                    })
                    .filter(is_new)
                {
                    return Some(steps);
                }
            }
        }
        for (name, these) in branch.formulas.side(Left).filter_map(predicate) {
            let denied = branch.formulas.side(Right).filter_map(predicate);
            for (_, those) in denied.filter(|(other, those)| *other == name && agree(these, those))
            {
                let claim =
                    |given: &[Term]| Formula::new(F::Predicate(name.clone(), given.to_vec()));
                if let Some(steps) = exchanges(these, those, claim).filter(is_new) {
                    return Some(steps);
                }
            }
        }
        None
    }

    /// The terms to which the branch applies undefined symbols.
    pub(super) fn arguments(&self, branch: &Branch) -> Vec<Term> {
        let applied = branch.atoms.iter().filter(|atom| matches!(atom.kind(), T::Apply(..)));
        let asserted =
            branch.formulas.0.iter().filter_map(|signed| Some(predicate(&signed.formula)?.1));
        let mut found: Vec<Term> =
            applied.map(operands).chain(asserted).flatten().cloned().collect();
        let mut at = 0;
        while let Some(term) = found.get(at).cloned() {
            found.extend(operands(&term).iter().cloned());
            at += 1;
        }
        found
    }
}

/// The lemmas that lead from a claim about `these` to that about `those`, one argument at a time.
fn exchanges(
    these: &[Term],
    those: &[Term],
    claim: impl Fn(&[Term]) -> Formula,
) -> Option<Vec<Step>> {
    let (first, last) = (claim(these), claim(those));
    let x = unused_name("x", |name| first.mentions(name) || last.mentions(name));
    let differing = (0..these.len()).filter(|at| these[*at] != those[*at]);
    let lemma = |at: usize| {
        let pattern = claim(&[&those[..at], &[Term::var(&x)], &these[at + 1..]].concat());
        leibniz(&x, &these[at], &those[at], &pattern)
    };
    differing.map(lemma).collect()
}

/// `a = b -> (P(a) <-> P(b))`. The rule gives it for a variable in place of `a`.
fn leibniz(x: &Name, a: &Term, b: &Term, pattern: &Formula) -> Option<Step> {
    let axiom = Step::Rule(Rule::Leibniz(x.clone(), b.clone(), pattern.clone()));
    let open = axiom.added()?.pop()?.formula;
    let shown = axiom.conclude(Proof::infer(Rule::Identity(open.clone()), Vec::new()).ok()?)?;
    Step::instance_of(&open, shown, &[(x.clone(), a.clone())])
}
