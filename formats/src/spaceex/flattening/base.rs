//! The locations and transitions of one instance of a base component.

use super::{Binding, Bindings, Flattener};
use crate::spaceex::Read;
use crate::spaceex::document::Element;
use crate::spaceex::expression::{self, Equals, Names};
use crate::spaceex::network::{Constraint, Instance, Location, Transition};
use crate::spaceex::product::MOST_BRANCHES;
use crate::spaceex::variables::Variable;
use dlcheck::syntax::{Formula, Term};
use std::collections::BTreeMap;

impl<'a> Flattener<'a> {
    pub(super) fn scope<'s>(&'s self, bindings: &'s Bindings, has_primes: bool) -> Scope<'s> {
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

    pub(super) fn base(
        &self,
        component: Element<'a>,
        path: &str,
        bindings: &Bindings,
    ) -> Read<Instance<'a>> {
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

pub(super) struct Scope<'s> {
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
