//! Random statements of every logic, with random advice.

use crate::proofs::{formula, term};
use dlcert_formats::{Conditional, Proof, extended_certificate_text};
use dlcheck::certificate::{Claim, Statement};
use dlcheck::logics::{Extended, Logic, Part, Tree};
use dlcheck::record::Field::{self, List, Word};
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::Signed;
use dlcheck::syntax::{Formula, FormulaKind as F};
use dlcheck::{Budget, Limits, Rule};
use fastrand::Rng;

/// Records with their fields. `F`, `P` and `O` are a random formula, program and quantity, `f` and
/// `t` an atom and a term, `K` what the advice is about, `:e` a term, and any other word a name.
/// A `*` marks what format 2 adds.
struct Language {
    logic: Logic,
    /// What follows `false ->` in the statement.
    frame: &'static str,
    terms: &'static str,
    formulas: &'static str,
    programs: &'static str,
    about_formulas: &'static str,
    about_programs: &'static str,
    /// Advice that is always given, in format 1 and in format 2.
    general: [&'static str; 2],
}

const FORMULAS: &str = "not F; and F F; or F F; imply F F; equiv F F; forall z F; exists z F; ";
const PROGRAMS: &str = "sequence P P; choice P P; loop P; assign x t; assign_any z; test f; ";

const LANGUAGES: &[Language] = &[
    Language {
        logic: Logic::Dal,
        frame: "and F F",
        terms: "x y x+z 1 2*y-x",
        formulas: "box P F; diamond P F; box P F; diamond P f",
        programs: "ode ( x t y :1 ) f; flow ( u ) ( x :u*y y t ) f; flow ( u ) ( x :u y :1 ) f; \
            jump ( u w ) ( x :u+x y :w ) f; *assign_all ( x t y t )",
        about_formulas: "*abbreviate K",
        about_programs: "invariant K f; cuts K ( v :x ) ( f t ); steer K ( u t ); \
            variant K ( u :1 ) t c :1; variant K ( ) t c :1; *lower K; *refine K P",
        general: ["", ""],
    },
    Language {
        logic: Logic::Dtl,
        frame: "box_always P F",
        terms: "x y x+z 1",
        formulas: "box P F; diamond P F; box_always P F; diamond_eventually P F; \
            box_eventually P f; diamond_always P f; *box_eventually P F; *diamond_always P F",
        programs: "ode ( x t ) f; *assign_all ( x t y t )",
        about_formulas: "",
        about_programs: "",
        general: ["", ""],
    },
    Language {
        logic: Logic::Pdtl,
        frame: "and F F",
        terms: "x y x*z 1 x^2-y",
        formulas: "box P F; almost_always P f; almost_always P f; \
            *almost_always_in P ( x y z ) F; *closure ( y x ) F; *closure ( x ) f",
        programs: "ode ( x t ) f; ode ( x t y t ) f; *assign_all ( x t y t )",
        about_formulas: "approach K s ( x :s+1 y t ); *exact K; *relax K; *abbreviate K",
        about_programs: "crossings K ( t t )",
        general: ["", ""],
    },
    Language {
        logic: Logic::Qdl,
        frame: "forall_objects i C [ forall_objects j C F ]",
        terms: "g(i) g(j)+x h(i)*g(j) i 1 E(i) *d(i,j) *g(l(i))",
        formulas: "box P F; box P F; diamond P F; forall_objects j C F; exists_object i C F; \
            forall_objects i D F",
        programs: "test F; update :g(i) t; update_all i C ( :g(i) t :h(i) t ); \
            update_all_if j C :g(j) F t t; evolve_all i C ( :g(i) :h(i) :x :1 ) F; \
            with_object j C P; ode ( x :g(i) ) f; *update_all j C ( :g(l(j)) t ); \
            *update_each ( i C j C ) ( :d(i,j) t ); *evolve_each ( i C j C ) ( :d(j,i) :g(i) ) f",
        about_formulas: "*track K :i; *track K :l(j)",
        about_programs: "*keeps K f; *converge K v f; *choose K t; *unroll K",
        general: [
            "follow C; follow D; follow C; follow C",
            "slot C; slot C; slot D; slot C; create C",
        ],
    },
    Language {
        logic: Logic::Sdl,
        frame: "and F F",
        terms: "x y x*z 1 x^2-y",
        formulas: "probability P O :k t; probability P O :1 t; supremum P O t; \
            *probability_at_least P O :1 t; box [ assign x t ] F",
        programs: "uniform x; mix t P t P; sde ( [ increment x t ( W t ) ] ) f; \
            sde ( [ increment y t ( W2 t W t ) ] [ increment x t ( W t ) ] ) f",
        about_formulas: "budget K b; budget K b; budget K b; *estimate K t; *exceed K w t t; \
            *abbreviate K",
        about_programs: "invariant K f; shares K t t; integral K ( :0.5 t :1 t ); potential K t :9; \
            *supermartingale K t :2; *rounds K f :1; *escape K t t :9; *choose K t; *unroll K",
        general: ["", ""],
    },
];

struct Author {
    language: &'static Language,
    is_later: bool,
    rng: Rng,
    advice: Vec<Tree>,
}

impl Author {
    fn allowed(&self, rows: &'static str, separator: char) -> Vec<&'static str> {
        let rows = rows.split(separator).map(str::trim).filter(|row| !row.is_empty());
        let rows = rows.filter(|row| self.is_later || !row.starts_with('*'));
        rows.map(|row| row.trim_start_matches('*')).collect()
    }

    fn term(&mut self) -> &'static str {
        let terms = self.allowed(self.language.terms, ' ');
        self.rng.choice(terms).unwrap()
    }

    fn record(&mut self, row: &'static str, depth: u32, key: Option<&Part>) -> Option<Part> {
        self.rest_of_record(&mut row.split_whitespace(), depth, key)
    }

    fn rest_of_record(
        &mut self,
        words: &mut dyn Iterator<Item = &'static str>,
        depth: u32,
        key: Option<&Part>,
    ) -> Option<Part> {
        let record = [vec![Word(words.next()?)], self.fields(words, depth, key)?].concat();
        self.language.logic.node(&record, &Limits::default()).ok()
    }

    /// Up to the bracket that closes a list or a record.
    fn fields(
        &mut self,
        words: &mut dyn Iterator<Item = &'static str>,
        depth: u32,
        key: Option<&Part>,
    ) -> Option<Vec<Part>> {
        let mut fields = Vec::new();
        while let Some(word) = words.next().filter(|word| !")]".contains(word)) {
            fields.push(match word {
                "(" => List(self.fields(words, depth, key)?),
                "[" => self.rest_of_record(words, depth, key)?,
                "K" => key?.clone(),
                "F" | "f" => self.formula(if word == "F" { depth } else { 0 })?,
                "P" => self.program(depth)?,
                "O" => self.quantity(depth)?,
                "t" => Field::Term(term(self.term())),
                _ if let Some(text) = word.strip_prefix(':') => Field::Term(term(text)),
                _ => Field::text(&word),
            });
        }
        Some(fields)
    }

    fn advise(&mut self, key: Part, rows: &'static str) -> Option<Part> {
        for row in self.allowed(rows, ';') {
            if self.rng.u8(..3) == 0
                && let Some(Field::Tree(tree)) = self.record(row, 0, Some(&key))
            {
                self.advice.push(tree);
            }
        }
        Some(key)
    }

    fn formula(&mut self, depth: u32) -> Option<Part> {
        let p = if depth == 0 {
            let relation = self.rng.choice(["<", "<=", ">=", "="])?;
            Field::Formula(formula(&format!("{} {relation} {}", self.term(), self.term())))
        } else {
            let rows = if self.rng.u8(..3) == 0 { FORMULAS } else { self.language.formulas };
            let rows = self.allowed(rows, ';');
            let row = self.rng.choice(rows)?;
            self.record(row, depth - 1, None)?
        };
        let is_given = depth > 0 || self.language.logic == Logic::Pdtl;
        self.advise(p, if is_given { self.language.about_formulas } else { "" })
    }

    fn program(&mut self, depth: u32) -> Option<Part> {
        let rows = if self.rng.bool() { PROGRAMS } else { self.language.programs };
        let mut rows = self.allowed(rows, ';');
        rows.retain(|row| depth > 0 || !row.contains('P'));
        let row = self.rng.choice(rows)?;
        let a = self.record(row, depth.saturating_sub(1), None)?;
        // Advice that holds a program is not itself advised without end.
        let is_given = self.advice.len() < 12 && self.rng.u8(..4) > 0;
        self.advise(a, if is_given { self.language.about_programs } else { "" })
    }

    fn quantity(&mut self, depth: u32) -> Option<Part> {
        match self.rng.u8(..4) {
            0 => self.formula(0),
            1 if self.is_later => {
                let (a, g) = (self.program(depth)?, Field::Term(term(self.term())));
                let inner =
                    |bound| [Word("supremum"), a.clone(), g.clone(), Field::Term(term(bound))];
                let node = |record: &[Part]| Logic::Sdl.node(record, &Limits::default()).ok();
                self.advise(node(&inner("2"))?, "split K :3; split K :3; split K :3")?;
                self.advise(node(&inner("3"))?, "budget K c; budget K c; exceed K w t t")?;
                node(&[Word("weighted"), g.clone(), Field::Term(term("2")), a.clone(), g.clone()])
            }
            _ => Some(Field::Term(term(self.term()))),
        }
    }

    /// A proof of `false -> P`, or a refutation of its negation. Its obligation is as easy.
    /// With an `open` goal, it is a conditional proof.
    fn certificate(&mut self, open: Option<&Formula>) -> Option<String> {
        let (limits, language) = (Limits::default(), self.language);
        self.advice.clear();
        for row in self.allowed(language.general[usize::from(self.is_later)], ';') {
            let Field::Tree(tree) = self.record(row, 0, None)? else { return None };
            self.advice.push(tree);
        }
        let any = self.record(language.frame, 2, None)?;
        let mut whole = self.record("imply [ false ] K", 0, Some(&any))?;
        let claim =
            if open.is_none() && self.rng.u8(..3) == 0 { Claim::Refutes } else { Claim::Proves };
        if claim == Claim::Refutes {
            whole = self.record("not K", 0, Some(&whole))?;
        } else if language.logic == Logic::Qdl && self.is_later && self.rng.bool() {
            whole = self.record("values l C K", 0, Some(&whole))?;
        }
        let statement = Extended::new(language.logic, &whole).ok()?;
        let obligation =
            statement.obligation(claim, &self.advice, &mut Budget::new(&limits)).ok()?;
        let goal = if claim == Claim::Proves { obligation } else { obligation.negation() };
        let text = if let Some(open) = open {
            let conditional =
                Conditional::new("any", vec![open.clone()], Statement::Extended(statement));
            conditional.text(&self.advice, &by_shape(Right.of(&open.implies(&goal)))?).ok()?
        } else {
            extended_certificate_text(
                "any",
                claim,
                &statement,
                &self.advice,
                &by_shape(Right.of(&goal))?,
            )
        };
        dlcheck::check(text.as_bytes(), &limits).is_ok().then_some(text)
    }
}

fn by_shape(signed: Signed) -> Option<Proof> {
    let premises = match (signed.side, signed.formula.kind()) {
        (Left, F::False) | (Right, F::True) => vec![],
        (side, F::Not(p)) => vec![side.opposite().of(p)],
        (Right, F::Imply(p, _)) if *p == Formula::truth(false) => vec![Left.of(p)],
        (Right, F::Imply(_, q)) => vec![Right.of(q)],
        (Left, F::Imply(p, q)) => vec![Right.of(p), Left.of(q)],
        _ => return None,
    };
    let premises = premises.into_iter().map(by_shape).collect::<Option<_>>()?;
    Proof::infer(Rule::Decompose(signed), premises).ok()
}

/// So many certificates of each logic in each format.
pub fn certificates(count: usize) -> Vec<String> {
    each_kind(count, None)
}

/// The same, with one open goal that holds by reflexivity.
pub fn conditionals(count: usize) -> Vec<String> {
    each_kind(count, Some(&formula(r"\forall next__0 next__0 = next__0")))
}

fn each_kind(count: usize, open: Option<&Formula>) -> Vec<String> {
    let of = |(language, is_later): (&'static Language, bool)| {
        let mut author = Author { language, is_later, rng: Rng::with_seed(5), advice: Vec::new() };
        let made: Vec<_> =
            (0..50 * count).filter_map(|_| author.certificate(open)).take(count).collect();
        assert_eq!(made.len(), count, "{:?}", language.logic);
        made
    };
    LANGUAGES
        .iter()
        .flat_map(|language| [(language, false), (language, true)])
        .flat_map(of)
        .collect()
}
