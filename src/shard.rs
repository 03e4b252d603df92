//! One runner's share of the entries.

use std::str::FromStr;

/// `K/N`: every Nth entry, from the Kth on. Neighbours tend to cost alike, so they are dealt out.
#[derive(Clone, Copy)]
pub struct Shard {
    number: usize,
    count: usize,
}

impl Shard {
    pub fn of<Item>(self, items: Vec<Item>) -> Vec<Item> {
        items.into_iter().skip(self.number - 1).step_by(self.count).collect()
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Shard, Self::Err> {
        let parse = |(k, n): (&str, &str)| Some((k.parse().ok()?, n.parse().ok()?));
        match text.split_once('/').and_then(parse) {
            Some((number, count)) if (1..=count).contains(&number) => Ok(Shard { number, count }),
            _ => Err("expected K/N, with K from 1 to N"),
        }
    }
}
