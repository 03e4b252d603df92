//! The arithmetic leaves of a proof as SMT-LIB problems, for a second opinion. Each is `unsat`.

use dlcheck::Rule;
use dlcheck::certificate::{Certificate, Step};
use dlcheck::sequent::Side;
use dlcheck::syntax::{FormulaKind as F, Relation, Term, TermKind as T};
use std::collections::{HashMap, HashSet};

/// How much of an opaque term its comment shows.
const LONGEST_COMMENT: u64 = 60;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Leaf {
    /// The line of the step in the certificate.
    pub line: usize,
    /// A whole `.smt2` file.
    pub text: String,
}

/// One problem for each step by the rule `arithmetic`: its comparisons, without its witness.
pub fn leaves(certificate: &Certificate) -> impl Iterator<Item = Leaf> {
    let steps = certificate.steps.iter().filter(|step| matches!(step.by, Rule::Arithmetic(_)));
    steps.map(|step| Leaf { line: step.line, text: problem(&certificate.entry, step) })
}

fn problem(entry: &str, step: &Step) -> String {
    let mut script = Script::default();
    let mut assertions = String::new();
    for signed in &step.sequent.0 {
        let F::Compare(relation, a, b) = signed.formula.kind() else { continue };
        let symbol = match if signed.side == Side::Left { *relation } else { relation.negated() } {
            Relation::Ne => "distinct",
            relation => relation.symbol(),
        };
        assertions += &format!("(assert ({symbol} {} {}))\n", script.term(a), script.term(b));
    }
    format!(
        "; The leaf on line {} of the proof of \"{}\".\n\
        (set-info :smt-lib-version 2.6)\n(set-logic QF_NRA)\n(set-info :status unsat)\n\
        {}{assertions}(check-sat)\n",
        step.line,
        entry.escape_default(),
        script.declarations,
    )
}

#[derive(Default)]
struct Script {
    declarations: String,
    /// Every symbol has a dot, so none is a word of SMT-LIB.
    symbols: HashMap<Term, String>,
    seen: HashSet<Term>,
}

impl Script {
    /// A large term that comes again gets a name, so that the text does not grow as the tree does.
    fn term(&mut self, term: &Term) -> String {
        let is_repeated = term.extent().size > 16 && !self.seen.insert(term.clone());
        if is_repeated { self.named(term) } else { self.written_out(term) }
    }

    fn named(&mut self, term: &Term) -> String {
        if let Some(symbol) = self.symbols.get(term) {
            return symbol.clone();
        }
        let value = self.written_out(term);
        if !value.starts_with('(') {
            return value;
        }
        let symbol = format!("term.{}", self.symbols.len());
        self.declarations += &format!("(define-fun {symbol} () Real {value})\n");
        self.symbols.insert(term.clone(), symbol.clone());
        symbol
    }

    fn written_out(&mut self, term: &Term) -> String {
        match term.kind() {
            T::Num(value) => value.as_str().into(),
            T::Neg(a) => format!("(- {})", self.term(a)),
            T::Add(a, b) => format!("(+ {} {})", self.term(a), self.term(b)),
            T::Sub(a, b) => format!("(- {} {})", self.term(a), self.term(b)),
            T::Mul(a, b) => format!("(* {} {})", self.term(a), self.term(b)),
            T::Div(a, b) if is_nonzero_numeral(b) => {
                format!("(/ {} {})", self.term(a), self.term(b))
            }
            // SMT-LIB lets `a/0` depend on `a` in any way, but here it is `a * (1/0)`.
            T::Div(a, b) => format!("(* {} (/ 1 {}))", self.term(a), self.term(b)),
            T::Pow(_, 0) => "1".into(),
            T::Pow(a, 1) => self.term(a),
            T::Pow(a, n) => format!("(*{})", format!(" {}", self.named(a)).repeat(*n as usize)),
            T::Var(_) | T::Root(..) | T::Abs(_) | T::Min(..) | T::Max(..) | T::Apply(..) => {
                self.unknown(term)
            }
        }
    }

    /// As for the checker, all that is known of an opaque term is among the leaf's comparisons.
    fn unknown(&mut self, term: &Term) -> String {
        if let Some(symbol) = self.symbols.get(term) {
            return symbol.clone();
        }
        let opaque = format!("opaque.{}", self.symbols.len());
        let (symbol, comment) = match term.kind() {
            T::Var(name) if name.is_primed() => (format!("|var.{name}|"), String::new()),
            T::Var(name) => (format!("var.{name}"), String::new()),
            _ if term.extent().size > LONGEST_COMMENT => (opaque, String::new()),
            _ => (opaque, format!(" ; {term}")),
        };
        self.declarations += &format!("(declare-const {symbol} Real){comment}\n");
        self.symbols.insert(term.clone(), symbol.clone());
        symbol
    }
}

fn is_nonzero_numeral(term: &Term) -> bool {
    matches!(term.kind(), T::Num(value) if value.as_str() != "0")
}
