//! The parallel composition of a network's instances: its modes, and the edges between them.

use super::Read;
use super::connectives::all;
use super::network::{Location, Network, Transition};
use dlcheck::syntax::Formula;
use std::collections::BTreeSet;

/// Modes and edges together. Each is one level of nesting in the statement.
pub const MOST_BRANCHES: usize = 1_000;

/// One location of each instance. Its number is its position among the modes.
pub struct Mode<'n> {
    pub locations: Vec<&'n Location<'n>>,
    pub invariant: Formula,
    pub edges: Vec<Edge<'n>>,
}

impl Mode<'_> {
    pub fn name(&self) -> String {
        self.locations.iter().map(|it| it.name.as_str()).collect::<Vec<_>>().join(", ")
    }
}

/// Transitions of different instances that are taken at once.
#[derive(Clone)]
pub struct Edge<'n> {
    pub parts: Vec<&'n Transition<'n>>,
    pub target: usize,
}

pub fn modes<'n>(network: &'n Network) -> Read<Vec<Mode<'n>>> {
    let sizes = network.instances.iter().map(|instance| instance.locations.len());
    let count = sizes.fold(1, usize::saturating_mul);
    let (mut modes, mut branches) = (Vec::new(), count);
    for number in 0..count {
        check_size(network, branches)?;
        let places = places(network, number);
        let locations = network.instances.iter().zip(&places);
        let locations: Vec<_> =
            locations.map(|(it, place)| &it.locations[place.location]).collect();
        let invariant = all(locations.iter().map(|location| location.invariant.clone()));
        let transitions = network
            .instances
            .iter()
            .map(|it| (it.transitions.len() + it.labels.len()) * (it.labels.len() + 1));
        network.reading.spend_on(&network.system, transitions.sum::<usize>() as u64)?;
        let edges = edges(network, number, &places)?;
        branches += edges.len();
        modes.push(Mode { locations, invariant, edges });
    }
    check_size(network, branches).map(|()| modes)
}

fn check_size(network: &Network, branches: usize) -> Read<()> {
    if branches <= MOST_BRANCHES {
        return Ok(());
    }
    let what = format!("a network whose product has over {MOST_BRANCHES} modes and edges");
    Err(network.system.unsupported(&what))
}

/// An instance's location is one digit of the mode's number; the first instance's is the lowest.
struct Place {
    location: usize,
    weight: usize,
}

fn places(network: &Network, number: usize) -> Vec<Place> {
    let places = network.instances.iter().scan(1, |weight, instance| {
        let place =
            Place { location: number / *weight % instance.locations.len(), weight: *weight };
        *weight *= instance.locations.len();
        Some(place)
    });
    places.collect()
}

fn edges<'n>(network: &'n Network, number: usize, places: &[Place]) -> Read<Vec<Edge<'n>>> {
    let start = Edge { parts: Vec::new(), target: number };
    // The ways in which one instance can join an edge with this label.
    let joined = |edge: &Edge<'n>, instance: usize, label: Option<&String>| -> Vec<Edge<'n>> {
        let Place { location, weight } = places[instance];
        let own = network.instances[instance].transitions.iter();
        let enabled = own.filter(|it| it.source == location && it.label.as_ref() == label);
        let extended = enabled.map(|transition| Edge {
            parts: [&edge.parts[..], &[transition]].concat(),
            target: edge.target + transition.target * weight - location * weight,
        });
        extended.collect()
    };
    let mut edges: Vec<_> = (0..places.len()).flat_map(|it| joined(&start, it, None)).collect();
    let labels: BTreeSet<_> = network.instances.iter().flat_map(|it| &it.labels).collect();
    for label in labels {
        let mut partial = vec![start.clone()];
        for instance in (0..places.len()).filter(|it| network.instances[*it].labels.contains(label))
        {
            partial = partial.iter().flat_map(|edge| joined(edge, instance, Some(label))).collect();
            check_size(network, edges.len() + partial.len())?;
        }
        edges.extend(partial);
    }
    Ok(edges)
}
