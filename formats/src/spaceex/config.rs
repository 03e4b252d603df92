//! The `.cfg` file. Only three of its keys bear on what is true; the rest tune SpaceEx's search.

use super::Read;
use super::passage::Passage;
use crate::source::{Fault, Source};

#[derive(Default)]
pub struct Config<'a> {
    pub system: Option<Passage<'a>>,
    pub initially: Option<Passage<'a>>,
    pub forbidden: Option<Passage<'a>>,
}

impl<'a> Config<'a> {
    pub fn parse(source: &'a Source) -> Read<Config<'a>> {
        let offset = |rest: &str| source.text.len() - rest.len();
        let error = |rest, message: &str| Fault::error(offset(rest), message).defect(source);
        let (mut config, mut rest) = (Config::default(), source.text.trim_start());
        while !rest.is_empty() {
            if rest.starts_with('#') {
                rest = rest.split_once('\n').map_or("", |(_, after)| after.trim_start());
                continue;
            }
            let key = rest.split_once('=').map(|(key, _)| key);
            let key = key.filter(|key| is_key(key.trim_end_matches([' ', '\t'])));
            let key = key.ok_or_else(|| error(rest, "expected `key = value`"))?;
            let value = rest[key.len() + 1..].trim_start_matches([' ', '\t']);
            let (at, text, after) = match value.strip_prefix('"') {
                Some(inside) => {
                    let closed = inside.split_once('"');
                    let (text, after) =
                        closed.ok_or_else(|| error(value, "this quote is never closed"))?;
                    (offset(inside), text, after)
                }
                None => {
                    let (text, after) =
                        value.split_at(value.find(['#', '\n']).unwrap_or(value.len()));
                    (offset(value), text, after)
                }
            };
            if let Some(slot) = config.slot(key.trim()).filter(|_| !text.trim().is_empty()) {
                let passage = Passage { source, at, text: text.into(), has_entities: false };
                if slot.replace(passage).is_some() {
                    return Err(error(rest, &format!("`{}` is set twice", key.trim())));
                }
            }
            rest = after.trim_start();
        }
        Ok(config)
    }

    fn slot(&mut self, key: &str) -> Option<&mut Option<Passage<'a>>> {
        match key {
            "system" => Some(&mut self.system),
            "initially" => Some(&mut self.initially),
            "forbidden" => Some(&mut self.forbidden),
            _ => None,
        }
    }
}

fn is_key(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c))
}
