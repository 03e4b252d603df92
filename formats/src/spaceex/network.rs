//! Flattens nested networks to instances of base components over shared variables and labels.

use super::Read;
use super::document::{Document, Element};
use super::expression::{self, Equals, Names};
use super::passage::Passage;
use super::product::MOST_BRANCHES;
use super::reading::Reading;
use super::variables::{Namer, Variable};
use crate::source::shortened;
use dlcheck::syntax::{Formula, Name, Term};
use std::collections::{BTreeMap, BTreeSet};

/// Bounds the flattening, which nested networks can make exponential.
const MOST_BINDINGS: usize = 200;
const MOST_VARIABLES: usize = 2_000;

pub struct Network<'a> {
    pub reading: &'a Reading<'a>,
    pub system: Passage<'a>,
    /// The variable that holds the number of the mode.
    pub mode: Name,
    pub variables: Vec<Variable<'a>>,
    pub instances: Vec<Instance<'a>>,
}

pub struct Instance<'a> {
    pub path: String,
    pub locations: Vec<Location<'a>>,
    pub transitions: Vec<Transition<'a>>,
    /// The instance must take part in every jump that has one of these labels.
    pub labels: BTreeSet<String>,
    /// The positions of the variables that it controls.
    pub controlled: BTreeSet<usize>,
}

pub struct Location<'a> {
    pub name: String,
    pub invariant: Formula,
    pub flow: Constraint<'a>,
}

pub struct Transition<'a> {
    /// The position of the instance that it belongs to.
    pub instance: usize,
    pub source: usize,
    pub target: usize,
    pub label: Option<String>,
    pub guard: Formula,
    pub assignment: Constraint<'a>,
}

/// A condition on variables and their primed versions.
pub struct Constraint<'a> {
    pub formula: Formula,
    pub place: Passage<'a>,
}

/// What a component's parameter stands for in one instance.
#[derive(Clone)]
enum Binding {
    Variable { position: usize, is_controlled: bool },
    Value(Term),
    Label(String),
}

type Bindings = BTreeMap<String, Binding>;

impl<'a> Network<'a> {
    pub fn flatten(
        document: &'a Document,
        system: Option<&Passage<'a>>,
        reading: &'a Reading<'a>,
    ) -> Read<Network<'a>> {
        let root = document.root();
        root.check_children(&["component"])?;
        let system = match system {
            Some(name) => component(root, name)?,
            None => outermost(root)?,
        };
        let mut namer = Namer::new(system.children("param").filter_map(|it| it.optional("name")));
        let (mode, variables, instances) = (namer.like("mode"), Vec::new(), Vec::new());
        let network =
            Network { reading, system: system.attribute("id")?, mode, variables, instances };
        let mut flattener = Flattener { root, reading, namer, network, bindings_made: 0 };
        flattener.instantiate(system, "", None)?;
        Ok(flattener.network)
    }
}

fn component<'a>(root: Element<'a>, name: &Passage) -> Read<Element<'a>> {
    let mut found =
        root.children("component").filter(|it| it.optional("id") == Some(name.text.trim()));
    match (found.next(), found.next()) {
        (Some(component), None) => Ok(component),
        (None, _) => Err(name.wrong("is not a component of the model")),
        _ => Err(name.wrong("is the name of more than one component")),
    }
}

/// The only component that no network binds.
fn outermost(root: Element) -> Read<Element> {
    let binds = root.children("component").flat_map(|it| it.children("bind"));
    let bound: BTreeSet<_> = binds.map(|bind| bind.optional("component")).collect();
    let mut free = root.children("component").filter(|it| !bound.contains(&it.optional("id")));
    let only = free.next().filter(|_| free.next().is_none());
    only.ok_or_else(|| {
        root.place().error("name the component to analyse as `system` in the .cfg file")
    })
}

struct Flattener<'a> {
    root: Element<'a>,
    reading: &'a Reading<'a>,
    namer: Namer,
    network: Network<'a>,
    bindings_made: usize,
}

impl<'a> Flattener<'a> {
    /// `outer` is the `<bind>` that makes this instance, and the bindings of its network.
    fn instantiate(
        &mut self,
        component: Element<'a>,
        path: &str,
        outer: Option<(Element<'a>, &Bindings)>,
    ) -> Read<()> {
        let is_network = component.children("bind").next().is_some();
        let parts: &[&str] =
            if is_network { &["param", "bind"] } else { &["param", "location", "transition"] };
        component.check_children(parts)?;
        let bindings = self.parameters(component, path, outer)?;
        if !is_network {
            let instance = self.base(component, path, &bindings)?;
            self.network.instances.push(instance);
        }
        let mut names = BTreeSet::new();
        for bind in component.children("bind") {
            self.bindings_made += 1;
            if self.bindings_made > MOST_BINDINGS {
                let what = format!("a network that binds itself or over {MOST_BINDINGS} instances");
                return Err(bind.place().unsupported(&what));
            }
            let name = bind.attribute("as")?;
            if !names.insert(name.text.clone()) {
                return Err(name.wrong("is the name of two instances"));
            }
            let inner = self::component(self.root, &bind.attribute("component")?)?;
            self.instantiate(inner, &joined(path, &name.text), Some((bind, &bindings)))?;
        }
        Ok(())
    }

    fn parameters(
        &mut self,
        component: Element<'a>,
        path: &str,
        outer: Option<(Element<'a>, &Bindings)>,
    ) -> Read<Bindings> {
        let mut bindings = Bindings::new();
        for parameter in component.children("param") {
            let (name, sort) = (parameter.attribute("name")?, parameter.attribute("type")?);
            let is_scalar =
                ["d1", "d2"].iter().all(|d| parameter.optional(d).is_none_or(|n| n == "1"));
            if !is_scalar || !matches!(sort.text.as_str(), "real" | "label") {
                return Err(name.unsupported("a parameter that is not one real number or label"));
            }
            self.reading.spend_on(&name, 200 + (path.len() + name.text.len()) as u64)?;
            let (is_label, is_local) =
                (sort.text == "label", parameter.flag("local")? == Some(true));
            let mapped =
                outer.map(|(bind, outer)| self.mapped(bind, outer, &name.text, is_label, is_local));
            let binding = match mapped.transpose()?.flatten() {
                Some(Binding::Variable { position, .. }) => {
                    self.shared_variable(parameter, position)?
                }
                Some(binding) => binding,
                None if is_label => Binding::Label(joined(path, &name.text)),
                None => self.own_variable(parameter, joined(path, &name.text))?,
            };
            if bindings.insert(name.text.clone(), binding).is_some() {
                return Err(name.wrong("is declared twice"));
            }
        }
        Ok(bindings)
    }

    fn own_variable(&mut self, parameter: Element<'a>, path: String) -> Read<Binding> {
        let position = self.network.variables.len();
        if position == MOST_VARIABLES {
            return Err(parameter
                .place()
                .unsupported(&format!("a network with over {MOST_VARIABLES} variables")));
        }
        let (is_constant, is_controlled) = declared(parameter)?;
        let variable =
            Variable { is_constant, may_be_controlled: is_controlled, ..self.namer.variable(path) };
        self.network.variables.push(variable);
        Ok(Binding::Variable { position, is_controlled })
    }

    /// As in SpaceEx, the variable keeps the dynamics of its network, and each component says for
    /// itself whether it controls the variable.
    fn shared_variable(&mut self, parameter: Element<'a>, position: usize) -> Read<Binding> {
        let (variable, (is_constant, is_controlled)) =
            (&mut self.network.variables[position], declared(parameter)?);
        let warn =
            |what| self.reading.warn(&parameter.place(), 0, &format!("`{}` {what}", variable.path));
        if is_controlled && !variable.may_be_controlled && !variable.is_constant {
            warn(
                "is controlled here but not in its network, which SpaceEx refuses; it is read as not controlled",
            );
        }
        if is_constant && !variable.is_constant {
            warn("is constant here but not in its network, whose declaration counts");
            variable.constant_inside = Some(parameter.place());
        }
        Ok(Binding::Variable {
            position,
            is_controlled: is_controlled && variable.may_be_controlled,
        })
    }

    /// What a `<bind>` makes of a parameter, unless that is local.
    fn mapped(
        &self,
        bind: Element,
        outer: &Bindings,
        key: &str,
        is_label: bool,
        is_local: bool,
    ) -> Read<Option<Binding>> {
        self.reading.spend_on(&bind.place(), 10 * bind.children("map").count() as u64)?;
        let mut maps = bind.children("map").filter(|map| map.optional("key") == Some(key));
        let value = match (maps.next(), maps.next()) {
            (None, _) if is_local => return Ok(None),
            (Some(map), _) if is_local => {
                return Err(map.place().unsupported(&format!(
                    "a <map> for the local parameter `{}`",
                    shortened(key)
                )));
            }
            (Some(map), None) => map.text()?,
            _ => {
                return Err(bind.place().error(&format!(
                    "the parameter `{}` needs exactly one <map>",
                    shortened(key)
                )));
            }
        };
        Ok(Some(match outer.get(value.text.trim()) {
            Some(binding) if matches!(binding, Binding::Label(_)) == is_label => binding.clone(),
            _ if is_label => return Err(value.wrong("is not a label of this network")),
            _ => Binding::Value(expression::term(&value, &self.scope(outer, false), self.reading)?),
        }))
    }

    fn scope<'s>(&'s self, bindings: &'s Bindings, has_primes: bool) -> Scope<'s> {
        Scope { bindings, variables: &self.network.variables, has_primes }
    }

    /// The condition in a child element, or `true` if there is none.
    fn constraint(
        &self,
        owner: Element<'a>,
        tag: &'static str,
        bindings: &Bindings,
    ) -> Read<Constraint<'a>> {
        let Some(place) = owner.child_text(tag)? else {
            return Ok(Constraint { formula: Formula::truth(true), place: owner.place() });
        };
        if owner.children(tag).any(|it| it.has_text_after_comment()) {
            self.reading.warn(
                &place,
                0,
                "the text after this comment is read too, though SpaceEx drops it",
            );
        }
        let scope = self.scope(bindings, matches!(tag, "flow" | "assignment"));
        Ok(Constraint { formula: expression::condition(&place, &scope, self.reading)?, place })
    }

    fn base(&self, component: Element<'a>, path: &str, bindings: &Bindings) -> Read<Instance<'a>> {
        let (mut positions, mut locations) = (BTreeMap::new(), Vec::<Location>::new());
        for element in component.children("location") {
            element.check_children(&["invariant", "flow"])?;
            if locations.len() == MOST_BRANCHES {
                return Err(element
                    .place()
                    .unsupported(&format!("a component with over {MOST_BRANCHES} locations")));
            }
            let (id, name) = (element.attribute("id")?, element.attribute("name")?.text);
            let is_new = positions.insert(id.text, locations.len()).is_none();
            if !is_new || locations.iter().any(|earlier| earlier.name == name) {
                return Err(element.place().error("another location has this id or name"));
            }
            let invariant = self.constraint(element, "invariant", bindings)?.formula;
            locations.push(Location {
                name,
                invariant,
                flow: self.constraint(element, "flow", bindings)?,
            });
        }
        if locations.is_empty() {
            return Err(component.place().error("this component has no location"));
        }
        let mut priorities = BTreeMap::new();
        for element in component.children("transition") {
            let priority = element.optional("priority");
            if *priorities.entry(element.optional("source")).or_insert(priority) != priority {
                return Err(element.place().unsupported("transitions with different priorities"));
            }
        }
        let transitions = component.children("transition");
        let transitions = transitions.map(|element| self.transition(element, &positions, bindings));
        let labels = bindings.values().filter_map(|binding| match binding {
            Binding::Label(label) => Some(label.clone()),
            _ => None,
        });
        let transitions = transitions.collect::<Read<_>>()?;
        let controlled = bindings.values().filter_map(|binding| match binding {
            Binding::Variable { position, is_controlled: true } => Some(*position),
            _ => None,
        });
        Ok(Instance {
            path: path.into(),
            locations,
            transitions,
            labels: labels.collect(),
            controlled: controlled.collect(),
        })
    }

    fn transition(
        &self,
        element: Element<'a>,
        positions: &BTreeMap<String, usize>,
        bindings: &Bindings,
    ) -> Read<Transition<'a>> {
        let drawing = ["labelposition", "middlepoint", "waypoints"];
        element.check_children(&[["label", "guard", "assignment"], drawing].concat())?;
        let is_set = |flag: &&str| {
            element.optional(flag).is_some_and(|it| !it.eq_ignore_ascii_case("false"))
        };
        if ["asap", "timedriven"].iter().any(is_set) {
            return Err(element.place().unsupported("an urgent or time-driven transition"));
        }
        let end = |attribute| {
            let id = element.attribute(attribute)?;
            positions.get(&id.text).copied().ok_or_else(|| id.wrong("is not the id of a location"))
        };
        let label = element.child_text("label")?.map(|name| match bindings.get(name.text.trim()) {
            Some(Binding::Label(label)) => Ok(label.clone()),
            _ => Err(name.wrong("is not declared as a label")),
        });
        Ok(Transition {
            instance: self.network.instances.len(),
            source: end("source")?,
            target: end("target")?,
            label: label.transpose()?,
            guard: self.constraint(element, "guard", bindings)?.formula,
            assignment: self.constraint(element, "assignment", bindings)?,
        })
    }
}

/// Whether a parameter is declared constant, and whether controlled.
fn declared(parameter: Element) -> Read<(bool, bool)> {
    let is_constant = match parameter.optional("dynamics") {
        None | Some("any" | "explicit") => false,
        Some("const") => true,
        Some(other) => {
            return Err(parameter
                .place()
                .unsupported(&format!("the dynamics `{}`", shortened(other))));
        }
    };
    Ok((is_constant, parameter.flag("controlled")? != Some(false)))
}

fn joined(path: &str, name: &str) -> String {
    if path.is_empty() { name.into() } else { format!("{path}.{name}") }
}

struct Scope<'s> {
    bindings: &'s Bindings,
    variables: &'s [Variable<'s>],
    has_primes: bool,
}

impl Names for Scope<'_> {
    fn value(&self, name: &str) -> Result<Term, String> {
        match self.bindings.get(name) {
            Some(Binding::Variable { position, .. }) => {
                Ok(Term::var(&self.variables[*position].name))
            }
            Some(Binding::Value(value)) => Ok(value.clone()),
            _ => Err("is not a real parameter of this component".into()),
        }
    }

    fn single_equals(&self) -> Equals {
        if self.has_primes { Equals::Assigns } else { Equals::Compares }
    }

    fn primed(&self, name: &str) -> Result<Term, String> {
        self.value(name)?;
        match self.bindings.get(name) {
            _ if !self.has_primes => Err("may be primed only in a flow or an assignment".into()),
            Some(Binding::Variable { position, .. }) => {
                Ok(Term::var(&self.variables[*position].next))
            }
            _ => Err("is mapped to a value, so it cannot change".into()),
        }
    }
}
