//! Programs as relations between old and new values, as `plain_run` reads them.

use super::phrase::Phrase;
use super::writer::{Values, Writer};
use crate::coq::identifiers::{binders, identifier};
use crate::theory::Block;
use dlcheck::record::Field;
use dlcheck::syntax::{Equations, Formula, FormulaKind as F, Name, Program, ProgramForm as P};

/// The type of a tuple of so many reals.
pub(super) fn tuple_type(count: usize) -> String {
    if count == 0 { "unit".into() } else { vec!["R"; count].join(" * ") }
}

impl Writer<'_> {
    /// `out` has a value for each variable that the program writes.
    pub(super) fn run(&mut self, a: &Program, values: &Values, out: &Values) -> Phrase {
        match a.form() {
            P::Assign(x, e) => self.value(x, out).with("Equal", self.term(e, values)),
            P::AssignAny(_) => Phrase::word("True"),
            P::Test(p) => self.formula(p, values),
            P::Ode(equations, domain) => self.flow(equations, domain, values, out),
            P::Sequence(first, second) => self.sequence(first, second, values, out),
            P::Choice(first, second) => {
                let left = self.branch(first, second, values, out);
                left.with("Or", self.branch(second, first, values, out))
            }
            P::Loop(body) => self.repetition(body, values, out),
            P::Call(name) => self.called(name, a, values, out),
            _ => unreachable!("a game is played"),
        }
    }

    pub(super) fn tuple(&mut self, variables: &[Name], values: &Values) -> Phrase {
        Phrase::tuple(variables.iter().map(|x| self.value(x, values)).collect())
    }

    fn sequence(&mut self, a: &Program, b: &Program, values: &Values, out: &Values) -> Phrase {
        let (written, later) = (self.model.written(a), self.model.written(b));
        let shared: Vec<Name> = written.iter().filter(|x| later.contains(x)).cloned().collect();
        let (names, middle) = self.renewed(&shared, "1", out);
        let mut next = values.clone();
        next.extend(written.iter().map(|x| (x.clone(), middle[x].clone())));
        let both = self.run(a, values, &middle).with("And", self.run(b, &next, out));
        both.bound("exists", &binders(&names, "R"))
    }

    fn branch(&mut self, a: &Program, other: &Program, values: &Values, out: &Values) -> Phrase {
        let (written, mut facts) = (self.model.written(a), vec![self.run(a, values, out)]);
        for x in self.model.written(other).iter().filter(|x| !written.contains(x)) {
            facts.push(self.value(x, out).with("Equal", self.value(x, values)));
        }
        Phrase::all(facts)
    }

    fn flow(
        &mut self,
        system: &Equations,
        domain: &Formula,
        values: &Values,
        out: &Values,
    ) -> Phrase {
        let (duration, t) = (self.fresh("duration", ""), self.fresh("time", ""));
        let variables: Vec<Name> = system.iter().map(|(x, _)| x.clone()).collect();
        let (paths, mut now) = self.renewed(&variables, "_at", values);
        now.extend(variables.iter().zip(&paths).map(|(x, f)| (x.clone(), format!("{f} {t}"))));
        let at = |path: &str, time: &str| Phrase::call(path, [Phrase::word(time)]);
        let (mut facts, mut moment) =
            (vec![Phrase::new(70, Block::text(format!("0 <= {duration}")))], Vec::new());
        for ((x, rate), path) in system.iter().zip(&paths) {
            facts.push(at(path, "0").with("Equal", self.value(x, values)));
            let head = format!("derivative_within 0 {duration} {path} {t}");
            moment.push(Phrase::call(&head, [self.term(rate, &now)]));
        }
        if !self.is_truth(domain) {
            moment.push(self.formula(domain, &now));
        }
        let during = Phrase::new(70, Block::text(format!("0 <= {t} <= {duration}")));
        facts.push(during.with("Imply", Phrase::all(moment)).bound("forall", &format!(" {t} : R")));
        for (x, path) in variables.iter().zip(&paths) {
            facts.push(self.value(x, out).with("Equal", at(path, &duration)));
        }
        let bound = format!(" ({duration} : R){}", binders(&paths, "R -> R"));
        Phrase::all(facts).bound("exists", &bound)
    }

    /// Whether the formula is `true` once definitions are expanded.
    fn is_truth(&self, p: &Formula) -> bool {
        let used = self.model.usage(&Field::Formula(p.clone()), &[]);
        match used.map(|(position, _)| &self.model.used[position].source.body) {
            Some(Field::Formula(body)) => self.is_truth(body),
            _ => matches!(p.kind(), F::True),
        }
    }

    /// One round of the loop becomes a definition, `loop_step_N`.
    fn repetition(&mut self, body: &Program, values: &Values, out: &Values) -> Phrase {
        let (written, parameters) = (self.model.written(body), self.frame.parameters.clone());
        let ((signature, step), used) = self.apart(|writer| {
            writer.frame.parameters = parameters.clone();
            writer.step(body, &written)
        });
        self.loops += 1;
        let spellings: Vec<String> = parameters.into_iter().map(|it| it.1).collect();
        let (signature, length) = (binders(&spellings, "R") + &signature, self.definitions.len());
        let clashes = used.iter().any(|symbol| spellings.contains(&self.spelling(symbol)));
        let defined = self.define(format!("loop_step_{}", self.loops), used, &signature, step);
        // The definition around the loop is then written again, with other names for its parameters.
        if clashes {
            self.definitions.truncate(length);
        }
        let step = self.apply(&defined, values, spellings.into_iter().map(Phrase::word).collect());
        Phrase::call("repeats", [step, self.tuple(&written, values), self.tuple(&written, out)])
    }

    /// The suffixes keep a name in a pattern from being taken for a constructor.
    fn step(&mut self, body: &Program, written: &[Name]) -> (String, Phrase) {
        let (old, values) = self.renewed(written, "_old", &Values::new());
        let (new, out) = self.renewed(written, "_new", &Values::new());
        let step = self.run(body, &values, &out);
        if written.len() == 1 {
            return (binders(&[old, new].concat(), "R") + " : Prop", step);
        }
        let signature = format!(" (before after : {}) : Prop", tuple_type(written.len()));
        let opened = |step: Phrase, (names, tuple): (Vec<String>, &str)| match names[..] {
            [] => step,
            _ => step.under(Block::text(format!("let '({}) := {tuple} in", names.join(", ")))),
        };
        (signature, [(new, "after"), (old, "before")].into_iter().fold(step, opened))
    }

    fn called(&mut self, name: &Name, call: &Program, values: &Values, out: &Values) -> Phrase {
        let (name, written, model) = (identifier(name), self.model.written(call), self.model);
        if !self.written.contains_key(&name) {
            let ((names, body), used) = self.apart(|writer| {
                let (names, out) = writer.renewed(&written, "'", &Values::new());
                (names, writer.run(model.inside(call)[0], &Values::new(), &out))
            });
            let defined =
                self.define(name.clone(), used, &(binders(&names, "R") + " : Prop"), body);
            self.written.insert(name.clone(), defined);
        }
        let results = written.iter().map(|x| self.value(x, out)).collect();
        self.apply(&self.written[&name].clone(), values, results)
    }
}
