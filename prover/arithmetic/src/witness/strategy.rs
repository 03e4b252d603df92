//! The order in which the methods are tried: always the one that is thought to be the cheapest.

use super::coordinates::{at_singular_point, centred, relative, with_slacks};
use super::lemmas::{sharpened, with_disequations_joined};
use super::products::{self, Products};
use super::projection::projected;
use super::reduction::reduced;
use super::squares::{Level, Template};
use super::system::System;
use super::{Search, Stop, spend};
use dlcert_algebra::Atoms;
use dlcert_algebra::{MILLISECOND, Meter};

/// The effort that a task is given at first.
const FIRST_EFFORT: u64 = 2 * MILLISECOND;
/// By how much that grows each time that it is not enough.
const GROWTH: u64 = 4;
/// A linear program that is slow seldom succeeds, so it waits as if it cost this much more.
const PRODUCTS_HANDICAP: u64 = 4;

const SINGULAR_EFFORT: u64 = 20 * MILLISECOND;

const LEVELS: [Level; 11] = [
    Level { extra: 0, factors: 1, keeps_linear: true },
    Level { extra: 1, factors: 1, keeps_linear: true },
    Level { extra: 1, factors: 3, keeps_linear: true },
    Level { extra: 1, factors: 1, keeps_linear: false },
    Level { extra: 2, factors: 1, keeps_linear: true },
    Level { extra: 2, factors: 3, keeps_linear: false },
    Level { extra: 3, factors: 2, keeps_linear: true },
    Level { extra: 4, factors: 1, keeps_linear: true },
    Level { extra: 4, factors: 4, keeps_linear: false },
    Level { extra: 6, factors: 2, keeps_linear: false },
    Level { extra: 8, factors: 2, keeps_linear: false },
];

enum Method {
    Simplify,
    Slacks,
    /// With that many extra degrees.
    Products(u32),
    Groebner,
    SingularPoint,
    /// Sets up the program of one level, unless it has one of the sizes tried before.
    SetUp {
        level: usize,
        tried: Vec<usize>,
    },
    Solve(Template),
}

struct Task {
    method: Method,
    system: System,
    effort: u64,
}

/// Returns the system with its equations substituted.
pub(super) fn linear(system: System, meter: &Meter) -> Search<System> {
    let system = with_disequations_joined(system, meter)?;
    Products::new(&system, meter)?.solve()?;
    if system.equations().next().is_none() {
        return Ok(system);
    }
    let system = with_disequations_joined(system.substituted(meter)?, meter)?;
    Products::new(&system, meter)?.solve()?;
    Ok(system)
}

pub(super) fn thorough(system: System, atoms: &mut Atoms, meter: &Meter) -> Search {
    let parts = projected(linear(system, meter)?, meter)?.components();
    parts.iter().try_for_each(|part| products::search_briefly(part, meter))?;
    let mut tasks: Vec<_> =
        parts.into_iter().map(|part| Task::new(Method::Simplify, part)).collect();
    while let Some(next) = (0..tasks.len()).min_by_key(|at| tasks[*at].priority()) {
        let mut task = tasks.remove(next);
        // A semidefinite program cannot be resumed, and was priced before it began.
        let effort = if matches!(task.method, Method::Solve(_)) { u64::MAX } else { task.effort };
        match meter.within(effort, || task.run(atoms, meter)) {
            Ok(more) => tasks.extend(more),
            Err(Stop::Exhausted) => {
                spend(meter, 0)?;
                task.effort = task.effort.saturating_mul(GROWTH);
                tasks.extend((task.effort <= task.method.most_effort()).then_some(task));
            }
            Err(refuted) => return Err(refuted),
        }
    }
    Ok(())
}

impl Method {
    /// Past this, a method is given up.
    fn most_effort(&self) -> u64 {
        match self {
            Method::SingularPoint => SINGULAR_EFFORT,
            Method::Products(_) => 600 * MILLISECOND,
            Method::Groebner => 3000 * MILLISECOND,
            _ => u64::MAX,
        }
    }
}

impl Task {
    fn new(method: Method, system: System) -> Task {
        let size = system.weight();
        Task { method, system, effort: FIRST_EFFORT.max(10 * size) }
    }

    fn priority(&self) -> u64 {
        match self.method {
            Method::Products(extra) if extra > 0 || self.effort > FIRST_EFFORT => {
                self.effort * PRODUCTS_HANDICAP
            }
            _ => self.effort,
        }
    }

    /// Returns the tasks that follow from this one.
    fn run(&mut self, atoms: &mut Atoms, meter: &Meter) -> Search<Vec<Task>> {
        let system = &self.system;
        let sequel = |method| Task { method, system: system.clone(), effort: self.effort };
        let mut tasks = Vec::new();
        match &mut self.method {
            Method::Simplify => {
                for part in simplified(system.clone(), atoms, meter)?.components() {
                    tasks.push(Task::new(Method::Products(0), part.clone()));
                    if part.degree() > 1 {
                        tasks.extend(
                            [Method::Slacks, Method::Groebner]
                                .map(|method| Task::new(method, part.clone())),
                        );
                        tasks.push(Task {
                            method: Method::SingularPoint,
                            system: part.clone(),
                            effort: SINGULAR_EFFORT,
                        });
                        tasks.push(Task::squares(part, atoms, meter)?);
                    }
                }
            }
            Method::Slacks => {
                let changed = with_slacks(system, atoms, meter)?;
                tasks.extend(changed.map(|system| Task::new(Method::Products(0), system)));
            }
            Method::SingularPoint => {
                let moved = at_singular_point(system, atoms, meter)?;
                tasks.extend(moved.map(|system| {
                    Task::new(Method::SetUp { level: 0, tried: Vec::new() }, system)
                }));
            }
            Method::Products(extra) => {
                products::search(system, *extra, meter)?;
                tasks.extend(
                    (*extra < 2 && system.degree() > 1)
                        .then(|| sequel(Method::Products(*extra + 1))),
                );
            }
            Method::Groebner => {
                if let Some(reduced) = reduced(system, meter)? {
                    tasks.push(Task::new(Method::Products(0), reduced.clone()));
                    if system.equations().count() > 1 {
                        tasks.push(Task::squares(
                            simplified(reduced, atoms, meter)?,
                            atoms,
                            meter,
                        )?);
                    }
                }
            }
            Method::SetUp { level, tried } => {
                let template = Template::new(system, LEVELS[*level], meter);
                let mut template = template.filter(|new| !tried.contains(&new.size()));
                let size = template.as_ref().map(Template::size);
                let price = template.as_mut().and_then(|template| template.price(meter));
                spend(meter, 0)?;
                if let (Some(template), Some(effort)) = (template, price) {
                    tasks.push(Task { effort, ..sequel(Method::Solve(template)) });
                }
                if *level + 1 < LEVELS.len() {
                    let tried = tried.iter().copied().chain(size).collect();
                    let effort = (self.effort + self.effort / 2).max(price.unwrap_or(0));
                    tasks.push(Task {
                        effort,
                        ..sequel(Method::SetUp { level: *level + 1, tried })
                    });
                }
            }
            Method::Solve(template) => template.solve(meter)?,
        }
        Ok(tasks)
    }

    fn squares(system: System, atoms: &mut Atoms, meter: &Meter) -> Search<Task> {
        Ok(Task::new(Method::SetUp { level: 0, tried: Vec::new() }, centred(system, atoms, meter)?))
    }
}

/// Draws the consequences that need a lemma or new coordinates, for as long as there are any.
fn simplified(mut system: System, atoms: &mut Atoms, meter: &Meter) -> Search<System> {
    while system.degree() > 1 {
        let simpler = match sharpened(&system, meter)? {
            None => relative(&system, atoms, meter)?,
            sharper => sharper,
        };
        let Some(simpler) = simpler else { break };
        system = projected(simpler.substituted(meter)?, meter)?;
    }
    Ok(system)
}
