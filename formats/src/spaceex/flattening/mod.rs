//! Flattens nested networks, by binding the parameters of each instance.

mod base;

use super::Read;
use super::document::{Document, Element};
use super::expression;
use super::network::Network;
use super::passage::Passage;
use super::reading::Reading;
use super::variables::{Namer, Variable};
use crate::source::shortened;
use dlcheck::syntax::Term;
use std::collections::{BTreeMap, BTreeSet};

/// Bounds the flattening, which nested networks can make exponential.
const MOST_BINDINGS: usize = 200;
const MOST_VARIABLES: usize = 2_000;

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
