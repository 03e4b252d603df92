//! Sublevel sets of a Lyapunov function: small ones exist, and no run leaves one.

use super::function::{Analysis, Lyapunov};
use dlcert_algebra::shape::{children, comparisons, conjunction, free_variables};
use dlcert_formats::Proof;
use dlcert_formats::steps::inference;
use dlcert_goal::{Failure, Goal, extended};
use dlcert_tactics::invariance::Lemma as Fact;
use dlcert_tactics::lemmas::{Lemma, cut, decompose, from_conjuncts, identity, step};
use dlcert_tactics::liveness::boxes::{Along, Ode};
use dlcert_tactics::liveness::estimates::Ledger;
use dlcert_tactics::liveness::schemas::{Schema, given, instance, product, with_slack};
use dlcert_tactics::tautology::tautology;
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::Relation::{Eq, Gt, Le, Lt};
use dlcheck::syntax::{Formula, Program, ProgramForm as P, Term, TermKind as T};

/// The radii that are tried for a tolerance with no symbol in it, as one over these.
const SHARES: [u32; 3] = [100, 10_000, 100_000_000];

/// The set `factor*V < size^power & N < radius`, which lies within `N < size`.
pub(super) struct Level<'l> {
    pub function: &'l Lyapunov,
    pub size: Term,
    pub is_positive: Fact,
    /// `size <= radius`.
    pub fits: Fact,
}

/// A name for a small positive number.
pub(super) struct Small {
    pub value: Term,
    pub is_positive: Fact,
    /// `a*value < b`, for each pair.
    pub bounds: Vec<Fact>,
}

/// Cuts the facts out of a proof that assumes them.
pub(super) fn using(facts: &[&Fact], proof: Proof) -> Lemma {
    facts.iter().try_rfold(proof, |proof, fact| cut(&fact.formula, fact.proof.clone(), proof))
}

impl Level<'_> {
    pub fn height(&self) -> Term {
        self.size.power(self.function.below.power)
    }

    pub fn low(&self) -> Formula {
        self.function.below.factor.times(&self.function.value).compare(Lt, &self.height())
    }
}

impl Analysis<'_, '_> {
    /// The claim of a schema. Those of its assumptions that are no facts stay hypotheses.
    pub fn by_schema<const N: usize>(
        self,
        facts: &[&Fact],
        terms: [&Term; N],
        schema: impl Fn([&Term; N]) -> Schema,
    ) -> Result<Fact, Failure> {
        let proof = using(facts, instance(self.search.arithmetic, terms, &schema)?)?;
        Ok(Fact { formula: schema(terms).1, proof })
    }

    pub fn inside(self, level: &Level) -> Formula {
        level.low().and(&self.system.distance.compare(Lt, &level.function.radius))
    }

    /// `a*b > 0`, from `a > 0` and `b > 0`.
    pub fn positive_product(self, a: &Fact, b: &Fact) -> Result<Fact, Failure> {
        self.by_schema(&[a, b], [&subject(a), &subject(b)], |[a, b]| {
            (vec![a.compare_zero(Gt), b.compare_zero(Gt)], a.times(b).compare_zero(Gt))
        })
    }

    pub fn positive_power(self, a: &Fact, power: u32) -> Result<Fact, Failure> {
        self.by_schema(&[a], [&subject(a)], |[a]| {
            (vec![a.compare_zero(Gt)], a.power(power).compare_zero(Gt))
        })
    }

    /// For two pairs of facts `a > 0` and `b > 0`. `name` makes the name from its value.
    pub fn small(
        self,
        pairs: [[&Fact; 2]; 2],
        name: impl FnOnce(&Term) -> Term,
    ) -> Result<Small, Failure> {
        let facts = pairs.as_flattened();
        let [a, b, c, d] = std::array::from_fn(|at| subject(facts[at]));
        let least = |a: &Term, b: &Term, c: &Term, d: &Term| {
            Term::new(T::Min(b.over(a), d.over(c))).over(&Term::natural(2))
        };
        let value = name(&least(&a, &b, &c, &d));
        let part = |at: usize| {
            self.by_schema(facts, [&a, &b, &c, &d, &value], |[a, b, c, d, value]| {
                let known = [a, b, c, d].map(|it| it.compare_zero(Gt)).into_iter();
                let claims = [
                    value.compare_zero(Gt),
                    a.times(value).compare(Lt, b),
                    c.times(value).compare(Lt, d),
                ];
                (known.chain([value.compare(Eq, &least(a, b, c, d))]).collect(), claims[at].clone())
            })
        };
        Ok(Small { is_positive: part(0)?, bounds: vec![part(1)?, part(2)?], value })
    }

    /// The largest level.
    pub fn whole<'l>(self, function: &'l Lyapunov) -> Option<Level<'l>> {
        let radius = &function.radius;
        let (is_positive, fits) = (
            self.show(&[], &radius.compare_zero(Gt))?,
            self.show(&[], &radius.compare(Le, radius))?,
        );
        Some(Level { function, size: radius.clone(), is_positive, fits })
    }

    /// A level, and the proof that the claim holds in it.
    pub fn within<'l>(
        self,
        function: &'l Lyapunov,
        claim: &Formula,
        ledger: &mut Ledger,
    ) -> Option<(Level<'l>, Proof)> {
        let (distance, one) = (&self.system.distance, Term::natural(1));
        let symbols = free_variables(claim).into_iter().filter(|it| !distance.mentions(it));
        let both = |e: Term| Term::new(T::Min(e.power(2), e));
        let sizes = symbols
            .map(|it| both(Term::var(&it)))
            .chain(SHARES.map(|it| one.over(&Term::natural(it))));
        let (is_wide, holds) = sizes.into_iter().find_map(|size| {
            let holds = self.show(&[&distance.compare(Lt, &size)], claim)?;
            Some((self.show(&[], &size.compare_zero(Gt))?, holds))
        })?;
        let (unit, room) =
            (self.show(&[], &one.compare_zero(Gt))?, self.whole(function)?.is_positive);
        let small = self
            .small([[&unit, &room], [&unit, &is_wide]], |value| ledger.name("level", value))
            .ok()?;
        let (size, tolerance) = (small.value, subject(&is_wide));
        let fits =
            self.by_schema(&[&small.bounds[0]], [&size, &function.radius], |[size, radius]| {
                (vec![one.times(size).compare(Lt, radius)], size.compare(Le, radius))
            });
        let level = Level { function, size, is_positive: small.is_positive, fits: fits.ok()? };
        let facts = [&self.close(&level).ok()?, &small.bounds[1]];
        let close =
            self.by_schema(&facts, [distance, &level.size, &tolerance], |[n, size, tolerance]| {
                (
                    vec![n.compare(Lt, size), one.times(size).compare(Lt, tolerance)],
                    n.compare(Lt, tolerance),
                )
            });
        let proof = using(&[&self.weakly_near(function).ok()?, &close.ok()?], holds.proof).ok()?;
        let proof = from_conjuncts(&self.inside(&level), proof).ok()?;
        Some((level, proof))
    }

    /// `N <= radius`, given `N < radius`.
    pub fn weakly_near(self, function: &Lyapunov) -> Result<Fact, Failure> {
        self.by_schema(&[], [&self.system.distance, &function.radius], |[n, radius]| {
            (vec![n.compare(Lt, radius)], n.compare(Le, radius))
        })
    }

    /// `N < size`, given that `V` is low and `N <= radius`.
    fn close(self, level: &Level) -> Result<Fact, Failure> {
        let (function, power) = (level.function, level.function.below.power);
        let scaled = function.below.factor.times(&function.value);
        self.by_schema(
            &[&function.below.holds, &level.is_positive],
            [&self.system.distance, &scaled, &level.size],
            |[n, v, size]| {
                let known = vec![
                    n.power(power).compare(Le, v),
                    v.compare(Lt, &size.power(power)),
                    size.compare_zero(Gt),
                ];
                (known, n.compare(Lt, size))
            },
        )
    }

    /// Proves `C, J |- [program]J`, where `J` is the level's formula.
    pub fn kept(self, level: &Level, program: &Program) -> Lemma {
        let inside = self.inside(level);
        let target = Formula::boxed(program, &inside);
        let unfolded = |proof| step(Rule::Unfold(Right.of(&target), target.clone()), [proof]);
        match program.form() {
            _ if !program.is_game() && program.written().iter().all(|x| !inside.mentions(x)) => {
                step(Rule::Vacuous(target.clone()), [identity(&inside)?])
            }
            P::Ode(..) => self.kept_by_flow(level, program),
            P::Choice(a, b) => {
                let both = Formula::boxed(a, &inside).and(&Formula::boxed(b, &inside));
                unfolded(decompose(Right, &both, [self.kept(level, a)?, self.kept(level, b)?])?)
            }
            P::Sequence(a, b) => {
                let rule =
                    Rule::Monotone(Formula::boxed(a, &Formula::boxed(b, &inside)), inside.clone());
                unfolded(step(rule, [self.kept(level, a)?, self.kept(level, b)?])?)
            }
            P::Loop(body) => {
                let premises = [identity(&inside)?, self.kept(level, body)?, identity(&inside)?];
                step(Rule::Induction(target.clone(), inside.clone()), premises)
            }
            _ => {
                let goal = extended(self.constants, [Left.of(&inside), Right.of(&target)]);
                self.search.prove(&Goal::of(&goal)).map_err(|_| "a jump may leave the level".into())
            }
        }
    }

    fn kept_by_flow(self, level: &Level, program: &Program) -> Lemma {
        let (function, inside, low) = (level.function, self.inside(level), level.low());
        let mut flows = self.system.flows.iter().zip(&function.falls);
        let (flow, falls) = flows
            .find(|(it, _)| Ode(&it.equations).within(&it.domain) == *program)
            .ok_or("no such flow")?;
        let ode = Ode(&flow.equations);
        let closure = ode.closure(&inside)?;
        let domain = flow.domain.and(&closure);
        let rule = Rule::Darboux(ode.always(&domain, &low), Term::natural(0));
        let premises = inference(&rule)?.premises;
        let slack = product(&given(&function.below.positive.formula), &given(&falls.formula));
        let falling = using(
            &[&function.below.positive, falls],
            with_slack(&premises[2].added[2].formula, slack)?,
        )?;
        let falling = decompose(Left, &domain, [decompose(Left, &closure, [falling])?])?;
        let proof =
            step(rule, [identity(&low)?, tautology([premises[1].added[1].clone()])?, falling])?;
        let stays_low = Along { domain: domain.clone(), post: low.clone(), proof };

        let facts = [&self.close(level)?, &level.fits];
        let near = self.by_schema(
            &facts,
            [&self.system.distance, &level.size, &function.radius],
            |[n, size, radius]| {
                (vec![n.compare(Lt, size), size.compare(Le, radius)], n.compare(Lt, radius))
            },
        )?;
        let given = conjunction(&[low, children(&closure)[1].clone()]);
        let implied = given.implies(&near.formula);
        let lemma = decompose(Right, &implied, [from_conjuncts(&given, near.proof)?])?;
        let kept = ode.follows(&domain, &inside, &[&stays_low], &[(implied, lemma)])?;
        let kept = from_conjuncts(&inside, kept.proof)?;
        step(Rule::OdeEnclose(Formula::boxed(program, &inside)), [identity(&inside)?, kept])
    }
}

/// The left side of a fact that is a comparison.
pub(super) fn subject(fact: &Fact) -> Term {
    comparisons(&fact.formula).first().map_or(Term::natural(0), |(a, _)| (*a).clone())
}
