//! The search along one variable: a value that will do, or lemmas that cover them all.

use super::Covering;
use super::lemma::Lemma;
use super::literal::Literal;
use super::ranges::Ranges;
use dlcert_algebra::Var;

/// Old lemmas are seldom of use again, and each costs a look at every sample.
const MOST_LEMMAS: usize = 400;

/// What is found at the point, or the lemma that rules the point out with some of its surroundings.
pub(super) type Trial<T> = Result<T, Lemma>;

type Attempt<'t, C, T> = &'t dyn Fn(&mut C) -> Option<Trial<T>>;

/// One visit to a variable, while those before it keep their values.
struct Line<'t, C, T> {
    x: Var,
    /// Where its lemmas are kept between visits.
    store: usize,
    attempt: Attempt<'t, C, T>,
    /// The cases in which the search is at present.
    assumed: Vec<Literal>,
}

impl Covering<'_, '_> {
    pub(super) fn new_store(&mut self) -> usize {
        self.stores.push(Vec::new());
        self.stores.len() - 1
    }

    pub(super) fn keep(&mut self, store: usize, lemma: &Lemma) {
        let kept = &mut self.stores[store];
        if kept.len() == MOST_LEMMAS {
            kept.drain(..MOST_LEMMAS / 4);
        }
        kept.push(lemma.clone());
    }

    /// A kept lemma whose literals all hold. It becomes the newest.
    pub(super) fn recall(&mut self, store: usize) -> Option<Lemma> {
        let mut kept = std::mem::take(&mut self.stores[store]);
        let _ = self.meter.spend(kept.len() as u64 / 12);
        let found = kept
            .iter()
            .rposition(|lemma| lemma.cube.iter().all(|it| self.holds(*it) == Some(true)));
        let lemma = found.map(|at| kept.remove(at));
        kept.extend(lemma.clone());
        self.stores[store] = kept;
        lemma
    }

    /// Sets `x` to a value at which the attempt succeeds, or returns a lemma without `x`.
    pub(super) fn search<T>(
        &mut self,
        x: Var,
        store: usize,
        attempt: Attempt<Self, T>,
    ) -> Option<Trial<T>> {
        self.within(&mut Line { x, store, attempt, assumed: Vec::new() }, &Ranges::all())
    }

    /// As `search`, among the values that the assumed literals allow. A lemma may need those.
    fn within<T>(&mut self, line: &mut Line<Self, T>, allowed: &Ranges) -> Option<Trial<T>> {
        self.meter.spend(3)?;
        let x = line.x;
        if allowed.is_empty() {
            return self.explain(x, &line.assumed).map(Err);
        }
        let value = allowed.sample(self.wishes.get(&x), &self.point)?;
        self.wishes.extend(value.rational().map(|value| (x, value)));
        self.point.set(x, value);
        let mut lemma = match self.recall(line.store) {
            Some(lemma) => lemma,
            None => match (line.attempt)(self)? {
                Err(lemma) if lemma.cube.iter().any(|it| self.table.mentions(*it, x)) => {
                    self.keep(line.store, &lemma);
                    lemma
                }
                outcome => return Some(outcome),
            },
        };
        let mut pending = Vec::new();
        for &literal in lemma.cube.iter() {
            if self.table.mentions(literal, x) && !line.assumed.contains(&literal) {
                pending.push((literal, self.ranges(literal, x)?));
            }
        }
        // Each literal in turn is denied, while those that wait are assumed.
        let known = line.assumed.len();
        while !pending.is_empty() {
            let (at, rest) = self.next_case(x, allowed, &pending)?;
            let (literal, _) = pending.remove(at);
            line.assumed.extend(pending.iter().map(|(other, _)| *other).chain([literal.negated()]));
            let other = self.within(line, &rest)?;
            line.assumed.truncate(known);
            match other {
                Ok(found) => return Some(Ok(found)),
                Err(other) => lemma = self.resolved(lemma, literal, |_| Some(other))?,
            }
            pending.retain(|(literal, _)| lemma.needs(*literal));
        }
        Some(Err(lemma))
    }

    /// A literal and the values that only it excludes. One that excludes none comes first, so that
    /// the rest of the line stays in few pieces.
    fn next_case(
        &mut self,
        x: Var,
        allowed: &Ranges,
        pending: &[(Literal, Ranges)],
    ) -> Option<(usize, Ranges)> {
        let mut case = None;
        for (at, (literal, _)) in pending.iter().enumerate().rev() {
            self.meter.spend(1 + pending.len() as u64 / 2)?;
            let mut rest = allowed.meet(&self.ranges(literal.negated(), x)?, &self.point)?;
            for (_, ranges) in pending.iter().filter(|(other, _)| other != literal) {
                rest = rest.meet(ranges, &self.point)?;
            }
            if rest.is_empty() {
                return Some((at, rest));
            }
            case = Some((at, rest));
        }
        case
    }
}
