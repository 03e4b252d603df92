//! Stability and attractivity of a switched system, from a Lyapunov function `V` for each mode.
//!
//! Numbers `k`, `K` and `r` are found with `k*|x|^2 <= V <= K*|x|^2` and `L V <= -r*V`. In each mode
//! `V*E(t)*(1 + r*T)` then never grows. `T` is the time since the start, for attractivity. `t` is
//! the time since the last switch, and `E` a Taylor polynomial of `exp` at the mode's own rate.

mod system;

use crate::interpreter::{Interpreter, Outcome};
use crate::reading::items;
use crate::syntax::Call;
use crate::tree::Id;
use dlcert_algebra::shape::conjunction;
use dlcert_goal::{Failure, Goal};
use dlcert_tactics::derivatives::rate_of;
use dlcert_tactics::differential::Flow;
use dlcert_tactics::lemmas::routine;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::Relation::{Ge, Le, Lt};
use dlcheck::syntax::{Formula, FormulaKind as F, Term};
use system::{Mode, System};

/// An odd degree keeps the polynomial's rate below that of `exp`, whatever the sign.
const TAYLOR_DEGREE: u32 = 5;
/// The powers of 4 that are tried for a constant.
const MOST_SCALES: u32 = 15;

/// For a mode and a constant, what is known and what is to follow.
type Claim<'c> = &'c dyn Fn(&Bounds, &Term) -> (Vec<Formula>, Formula);

/// What the proof uses in one mode.
struct Bounds<'m> {
    mode: &'m Mode,
    function: Term,
    /// `L V`.
    rate: Term,
    /// The script's rate of decay, for a mode with a dwell time.
    decay: Option<Term>,
}

impl Interpreter<'_> {
    pub fn lyapunov(&mut self, call: &Call, id: Id) -> Outcome {
        let goal = self.goal(id).clone().expanding(&|_| true);
        let unfit = || {
            Failure::inapplicable("the goal is no stability or attractivity of a switched system")
        };
        let system = goal.alternatives.iter().find_map(System::of).ok_or_else(unfit)?;
        let modes = self.bounds(call, &goal, &system)?;
        let holds = |assumed: &[Formula], claim: Formula| {
            let known = goal.assumptions.iter().chain(assumed).map(|it| Left.of(it));
            routine(self.arithmetic, known.chain([Right.of(&claim)])).is_ok()
        };
        let least = |what: &str, claim: Claim| {
            let mut scales = (0..MOST_SCALES).map(|power| Term::natural(4u32.pow(power)));
            let fits = |scale: &Term| {
                modes.iter().map(|it| claim(it, scale)).all(|(known, it)| holds(&known, it))
            };
            scales.find(fits).ok_or_else(|| Failure::inapplicable(format!("no multiple of {what}")))
        };
        let inside =
            |it: &Bounds| [vec![it.mode.flow.domain.clone()], system.clock_signs()].concat();
        let norm = &system.norm;
        let above = least("the squared norm bounds each Lyapunov function", &|it, scale| {
            (vec![it.mode.selector.clone()], it.function.compare(Le, &scale.times(norm)))
        })?;
        let below = least("each Lyapunov function bounds the squared norm", &|it, scale| {
            (inside(it), norm.compare(Le, &scale.times(&it.function)))
        })?;
        let slack = match (&system.elapsed, call.texts.get(2)) {
            (None, _) => Term::natural(0),
            (_, Some(given)) => self.reader.term(&given.content)?,
            _ => Term::natural(1).over(&least(
                "its derivative bounds each Lyapunov function",
                &|it, scale| {
                    (inside(it), scale.times(&it.rate).compare(Le, &it.function.negative()))
                },
            )?),
        };
        let weakest = least("the weight of each mode is at least 1", &|it, scale| {
            (inside(it), scale.times(&it.weight(&system, &slack)).compare(Ge, &Term::natural(1)))
        })?;
        let plan = Plan { system: &system, modes: &modes, above, below, weakest, slack };
        let start = self.run.tree.derive(id, goal.clone().into());
        let flows = self.text(&plan.opening(), call.place, start)?;
        self.each(&flows, &mut |it, id| {
            let flow = it.goal(id).alternatives.iter().find_map(|formula| Flow::of(formula).ok());
            let is_its = |own: &&Bounds| flow.as_ref().is_some_and(|it| own.mode.is(it));
            let own: Vec<&Bounds> = modes.iter().filter(is_its).collect();
            let selected =
                own.iter().find(|own| it.goal(id).assumptions.contains(&own.mode.selector));
            it.text(
                &selected.or(own.first()).map_or("QE".into(), |own| plan.along(own)),
                call.place,
                vec![id],
            )
        })
    }

    fn bounds<'m>(
        &self,
        call: &Call,
        goal: &Goal,
        system: &'m System,
    ) -> Result<Vec<Bounds<'m>>, Failure> {
        let list =
            |index: usize| call.texts.get(index).into_iter().flat_map(items).collect::<Vec<_>>();
        let (functions, decays) = (list(0), list(1));
        if functions.len() != 1 && functions.len() != system.modes.len() {
            let count = system.modes.len();
            return Err(Failure::inapplicable(format!(
                "it needs one Lyapunov function, or one for each of the {count} modes"
            )));
        }
        let bounds = system.modes.iter().enumerate().map(|(index, mode)| {
            let function = goal
                .definitions
                .meaning_of_term(&self.reader.term(functions[index % functions.len()])?);
            let decay = decays.get(index).map(|text| {
                match goal.meaning(&self.reader.formula(text)?).kind() {
                    F::Compare(_, rate, _) => Ok(rate.clone()),
                    _ => Err(Failure::inapplicable("a rate must be compared with 0")),
                }
            });
            Ok(Bounds {
                mode,
                rate: rate_of(&mode.flow, &function)?,
                function,
                decay: decay.transpose()?,
            })
        });
        bounds.collect()
    }
}

impl Bounds<'_> {
    /// `E(t)`, for what is left of the decay once the slack is taken.
    fn weight(&self, system: &System, slack: &Term) -> Term {
        let one = Term::natural(1);
        let (Some(decay), Some(clock)) = (&self.decay, &system.dwell) else { return one };
        let exponent = decay.minus(slack).times(&Term::var(clock));
        (1..=TAYLOR_DEGREE)
            .rfold(one.clone(), |rest, n| one.plus(&exponent.over(&Term::natural(n)).times(&rest)))
    }
}

struct Plan<'p> {
    system: &'p System,
    modes: &'p [Bounds<'p>],
    /// `K`, `1/k`, the inverse of the least weight, and `r`.
    above: Term,
    below: Term,
    weakest: Term,
    slack: Term,
}

impl Plan<'_> {
    /// `1 + r*T`.
    fn growth(&self) -> Term {
        let one = Term::natural(1);
        self.system
            .elapsed
            .as_ref()
            .map_or(one.clone(), |time| one.plus(&self.slack.times(&Term::var(time))))
    }

    /// How far the squared norm can get from its start.
    fn overshoot(&self) -> Term {
        self.above.times(&self.below).times(&self.weakest)
    }

    fn radius(&self) -> Term {
        match self.system.elapsed {
            Some(_) => Term::var(&self.system.radius),
            None => Term::var(&self.system.tolerance).over(&self.overshoot()),
        }
    }

    fn level(&self, own: &Bounds) -> Formula {
        let value = own.function.times(&own.weight(self.system, &self.slack)).times(&self.growth());
        value.compare(Lt, &self.above.times(&self.radius().power(2)))
    }

    fn envelope(&self) -> Formula {
        self.system
            .norm
            .times(&self.growth())
            .compare(Lt, &self.overshoot().times(&self.radius().power(2)))
    }

    /// Leaves a goal for each path through the loop's body.
    fn opening(&self) -> String {
        let witness = match self.system.elapsed {
            None => self.radius(),
            Some(_) => {
                let scale = self.slack.times(&Term::var(&self.system.tolerance).power(2));
                self.overshoot().times(&self.radius().power(2)).over(&scale)
            }
        };
        let levels = self.modes.iter().map(|own| own.mode.selector.implies(&self.level(own)));
        let parts: Vec<Formula> = self
            .system
            .clock_signs()
            .into_iter()
            .chain(self.system.some_mode())
            .chain([self.envelope()])
            .chain(levels)
            .collect();
        let invariant = conjunction(&parts);
        format!(
            "unfold; existsR(\"{witness}\"); unfold; doall(?loop(\"{invariant}\")); doall(unfold)"
        )
    }

    /// Proves the invariant after one mode's flow.
    fn along(&self, own: &Bounds) -> String {
        let decay = own.decay.as_ref().unwrap_or(&self.slack);
        let signs = self
            .system
            .clock_signs()
            .iter()
            .map(|sign| format!("diffInvariant(\"{sign}\"); "))
            .collect::<String>();
        let facts = [
            self.system.norm.compare(Le, &self.below.times(&own.function)),
            own.rate.plus(&decay.times(&own.function)).compare_zero(Le),
        ];
        let facts = facts.map(|fact| format!("dC(\"{fact}\"); <(nil, dW; QE); "));
        format!("{signs}{}diffInvariant(\"{}\"); dW; QE", facts.concat(), self.level(own))
    }
}
