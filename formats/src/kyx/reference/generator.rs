//! Random models in which variables, parameters, bound names and would-be fresh names all clash.

use fastrand::Rng;

const VARIABLES: &[&str] = &["x", "y", "z", "x", "y", "y_1"];
/// Declared nowhere, and so only ever bound, or used in hints.
const UNDECLARED: &[&str] = &["x_1", "dx_1", "y_2", "dy_1"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Logic {
    Plain,
    /// With imported functions.
    Games,
    /// With differentials.
    Primes,
    Algebraic,
    Temporal,
    Quantified,
    Stochastic,
}

impl Logic {
    pub const ALL: [Logic; 7] = [
        Logic::Plain,
        Logic::Games,
        Logic::Primes,
        Logic::Algebraic,
        Logic::Temporal,
        Logic::Quantified,
        Logic::Stochastic,
    ];
}

/// One seed gives the same model whether or not it has hints or renamed names.
#[derive(Clone, Copy, Default)]
pub struct Style {
    pub named_programs: bool,
    pub hints: bool,
    /// Every parameter and bound name is a name of its own.
    pub renamed: bool,
}

pub fn model(logic: Logic, seed: u64, style: Style) -> String {
    let mut generator = Generator::new(logic, seed, style);
    let definitions: String = (0..4).map(|number| generator.definition(number)).collect();
    let (first, second) = (generator.call("p", Generator::comparison), generator.formula(2));
    let (x, script) = (
        generator.name(),
        generator.hint(|it| format!("Tactic cut(\"{}\", 1) End.", it.formula(2))),
    );
    let problem = if seed.is_multiple_of(2) {
        format!("{first} <-> {second}")
    } else {
        format!("\\exists {x} !{second}")
    };
    format!(
        "ArchiveEntry \"random\"\nDefinitions import kyx.math.{{sin,e}}; Sort C; Real c;\n{definitions}End.\n\
        ProgramVariables Real x, y, z, y_1, u(C i), E(C i); End.\nProblem {problem} End. {script}\nEnd."
    )
}

#[derive(Clone)]
struct Generator {
    random: Rng,
    logic: Logic,
    style: Style,
    /// The name and the number of parameters of each definition so far.
    defined: Vec<(String, usize)>,
    /// Each name in scope, and how it is spelt.
    bound: Vec<(&'static str, String)>,
    dots: usize,
    has_primes: bool,
    is_rate: bool,
    is_stochastic: bool,
    in_hint: bool,
}

impl Generator {
    fn new(logic: Logic, seed: u64, style: Style) -> Generator {
        let (random, defined, bound) = (Rng::with_seed(seed), Vec::new(), Vec::new());
        Generator {
            random,
            logic,
            style,
            defined,
            bound,
            dots: 0,
            has_primes: false,
            is_rate: false,
            is_stochastic: false,
            in_hint: false,
        }
    }

    fn one_in(&mut self, count: u8) -> bool {
        self.random.u8(..count) == 0
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.random.usize(..items.len())].clone()
    }

    fn spelt(&self, name: &str) -> String {
        self.bound.iter().rfind(|it| it.0 == name).map_or(name.into(), |it| it.1.clone())
    }

    fn name(&mut self) -> String {
        let name = if self.in_hint && self.one_in(2) {
            self.pick(UNDECLARED)
        } else {
            self.pick(VARIABLES)
        };
        self.spelt(name)
    }

    /// A name in scope is likelier than another.
    fn used_name(&mut self) -> String {
        if self.bound.is_empty() || self.one_in(6) {
            return self.name();
        }
        let name = self.bound[self.random.usize(..self.bound.len())].0;
        self.spelt(name)
    }

    fn bind(&mut self, name: &'static str) -> String {
        let spelt =
            if self.style.renamed { format!("own{}", self.bound.len()) } else { name.into() };
        self.bound.push((name, spelt.clone()));
        spelt
    }

    fn binding(&mut self, build: impl FnOnce(&mut Self, &str) -> String) -> String {
        let name = if self.one_in(6) { self.pick(UNDECLARED) } else { self.pick(VARIABLES) };
        let spelt = self.bind(name);
        let text = build(self, &spelt);
        self.bound.pop();
        text
    }

    /// A hint draws from a copy, so that the rest of the model stays as it is. Many are faulty.
    fn hint(&self, build: impl FnOnce(&mut Self) -> String) -> String {
        if !self.style.hints || self.in_hint {
            return String::new();
        }
        let mut copy = Generator { in_hint: true, has_primes: true, dots: 2, ..self.clone() };
        copy.logic = copy.pick(&Logic::ALL);
        build(&mut copy)
    }

    fn definition(&mut self, number: usize) -> String {
        let kind = if number == 3 { "p" } else { self.pick(&["f", "p", "p", "a"]) };
        let kind = if kind == "a" && !self.style.named_programs { "p" } else { kind };
        let count = if kind == "a" { 0 } else { self.pick(&[0, 1, 1, 1, 2, 2, 2]) };
        let mut names = ["x", "y", "z", "c", "x_1"];
        self.random.shuffle(&mut names);
        let parameters: Vec<_> =
            names[..count].iter().map(|it| format!("Real {}", self.bind(it))).collect();
        self.dots = if self.one_in(4) { count } else { 0 };
        let (name, parameters) = (format!("{kind}{number}"), parameters.join(", "));
        let text = match kind {
            "f" => format!("Real {name}({parameters}) = {};\n", self.term(1)),
            "p" => format!("Bool {name}({parameters}) <-> {};\n", self.formula(2)),
            _ => format!("HP {name} ::= {{{}}};\n", self.program(1)),
        };
        self.defined.push((name, count));
        (self.bound, self.dots) = (Vec::new(), 0);
        text
    }

    fn call(&mut self, kind: &str, otherwise: fn(&mut Self) -> String) -> String {
        let known: Vec<_> =
            self.defined.iter().filter(|it| it.0.starts_with(kind)).cloned().collect();
        if known.is_empty() {
            return otherwise(self);
        }
        let (name, count) = self.pick(&known);
        if kind == "a" {
            return format!("{name};");
        }
        let arguments: Vec<_> = (0..count).map(|_| self.term(0)).collect();
        format!("{name}({})", arguments.join(", "))
    }

    fn term(&mut self, depth: u8) -> String {
        match self.random.u8(..12) {
            0..=3 if depth > 0 => format!(
                "({} {} {})",
                self.term(depth - 1),
                self.pick(&["+", "+", "*"]),
                self.term(depth - 1)
            ),
            4 if depth > 0 => self.call("f", Self::name),
            5 => self.pick(&["1", "2", "c()"]).into(),
            6 | 7 if self.dots > 0 => format!("._{}", self.random.usize(..self.dots)),
            8..=10 if self.has_primes => format!("{}'", self.name()),
            8 if self.logic == Logic::Games => format!("sin({})", self.term(0)),
            9 if self.logic == Logic::Games => "e".into(),
            8 if self.logic == Logic::Primes && !self.is_rate => match self.one_in(3) {
                true => format!("({}*{} + c()*{})'", self.name(), self.name(), self.name()),
                false => format!("{}'", self.name()),
            },
            8..=10 if self.logic == Logic::Quantified => format!("u({})", self.used_name()),
            _ => self.used_name(),
        }
    }

    fn comparison(&mut self) -> String {
        format!("{} {} {}", self.term(1), self.pick(&["=", "!=", "<", ">="]), self.term(0))
    }

    fn formula(&mut self, depth: u8) -> String {
        let Some(below) = depth.checked_sub(1) else {
            return if self.one_in(3) {
                self.call("p", Self::comparison)
            } else {
                format!("({})", self.comparison())
            };
        };
        match self.random.u8(..8) {
            0 => format!(
                "({} {} {})",
                self.formula(below),
                self.pick(&["&", "<->"]),
                self.formula(below)
            ),
            1..=3 => self.binding(|it, x| {
                let sort = if it.logic == Logic::Quantified && it.one_in(2) { ":C" } else { "" };
                format!("{} {x}{sort} ({})", it.pick(&["\\forall", "\\exists"]), it.formula(below))
            }),
            4..=6 => self.modality(below),
            _ => self.formula(0),
        }
    }

    fn modality(&mut self, depth: u8) -> String {
        let outer = (self.has_primes, self.is_stochastic);
        self.has_primes &= self.one_in(4);
        self.is_stochastic = self.logic == Logic::Stochastic && self.one_in(2);
        let program = self.program(1);
        let logic = self.logic;
        let text = match logic {
            _ if self.is_stochastic => {
                format!("(\\sup(<{program}>{}) <= {})", self.term(1), self.term(0))
            }
            Logic::Temporal if self.one_in(2) => {
                format!("[{program}]\\always ({})", self.formula(depth))
            }
            _ if self.one_in(2) => format!("[{program}]({})", self.formula(depth)),
            _ => format!("<{program}>({})", self.formula(depth)),
        };
        (self.has_primes, self.is_stochastic) = outer;
        text
    }

    fn advice(&self) -> String {
        self.hint(|it| {
            format!("@invariant({}, {})@variant({})", it.formula(2), it.formula(1), it.formula(0))
        })
    }

    fn program(&mut self, depth: u8) -> String {
        match self.random.u8(..12) {
            0..=2 if depth > 0 => {
                format!("{{{}}} {}", self.program(depth - 1), self.program(depth - 1))
            }
            3 if depth > 0 => {
                format!("{{{} ++ {}}}", self.program(depth - 1), self.program(depth - 1))
            }
            4 if depth > 0 => format!("{{{}}}*{}", self.program(depth), self.advice()),
            5 => format!("?{};", self.formula(0)),
            6 | 7 => self.call("a", |it| format!("{}:=*;", it.name())),
            8 => self.ode(),
            9 => format!("{}:={};", self.name(), self.term(1)),
            _ => self.program_of_logic(),
        }
    }

    fn rate(&mut self) -> String {
        let outer = std::mem::take(&mut self.has_primes);
        self.is_rate = true;
        (self.term(1), (self.has_primes, self.is_rate) = (outer, false)).0
    }

    fn ode(&mut self) -> String {
        format!("{{{}'={} & {}}}{}", self.name(), self.rate(), self.formula(0), self.advice())
    }

    fn flow(&mut self) -> String {
        let outer = std::mem::replace(&mut self.has_primes, true);
        let text = format!(
            "{}'={}, {}' != {} & {}",
            self.name(),
            self.rate(),
            self.name(),
            self.term(0),
            self.formula(1)
        );
        (text, self.has_primes = outer).0
    }

    fn program_of_logic(&mut self) -> String {
        match (self.logic, self.random.u8(..5)) {
            (Logic::Games, 0) => format!("{{{} -- {}}}", self.program(0), self.program(0)),
            (Logic::Games, 1) => format!("{{{{{}}}}}×{}", self.program(0), self.advice()),
            (Logic::Games, _) => format!("{{{}}}^@", self.program(1)),
            (Logic::Primes, 0) => format!("{}':={};", self.name(), self.term(1)),
            (Logic::Primes, _) => self.ode(),
            (Logic::Algebraic, 0 | 1) => format!("{{{}}}{}", self.flow(), self.advice()),
            (Logic::Algebraic, 2 | 3) => {
                self.binding(|it, u| format!("{{\\exists {u} ({})}}", it.flow()))
            }
            (Logic::Algebraic, _) => self.binding(|it, u| {
                let (x, e, y, f) = (it.name(), it.term(1), it.name(), it.term(1));
                format!("{{\\exists {u} ({x}:={e}, {y}:={f} & {})}}", it.formula(0))
            }),
            (Logic::Quantified, 0) => format!("u({}):={};", self.used_name(), self.term(1)),
            (Logic::Quantified, 1) => {
                self.binding(|it, i| format!("\\forall {i}:C u({i}):={};", it.term(1)))
            }
            (Logic::Quantified, 2) => self.binding(|it, i| {
                format!("{{\\forall {i}:C u({i})'={} & {}}}", it.term(1), it.formula(0))
            }),
            (Logic::Quantified, 3) => {
                self.binding(|it, n| format!("\\exists {n}:C {{{}}}", it.program(0)))
            }
            (Logic::Quantified, _) => {
                self.binding(|it, n| format!("{{{n}:=new C; {}}}", it.program(0)))
            }
            (_, 0) if self.is_stochastic => format!("{}:=\\uniform;", self.name()),
            (_, 1) if self.is_stochastic => {
                format!("{{1: {} \\oplus 0: {}}}", self.program(0), self.program(0))
            }
            _ if self.is_stochastic => {
                let (x, drift, noise) = (self.name(), self.term(1), self.term(0));
                format!("{{d{x} = ({drift}) dt + ({noise}) dW & {}}}", self.formula(0))
            }
            _ => format!("{}:={};", self.name(), self.term(1)),
        }
    }
}
