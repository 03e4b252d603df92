//! A piece of text that remembers where it stood.

use crate::Defect;
use crate::source::{Fault, Source, shortened};

#[derive(Clone)]
pub struct Passage<'a> {
    pub source: &'a Source,
    pub at: usize,
    pub text: String,
    /// In XML, one character of the text may be written as `&...;`.
    pub has_entities: bool,
}

impl<'a> Passage<'a> {
    pub fn whole(source: &'a Source) -> Passage<'a> {
        Passage { source, at: 0, text: source.text.clone(), has_entities: false }
    }

    pub fn error(&self, message: &str) -> Defect {
        self.defect(Fault::error(0, message))
    }

    /// An error that starts by quoting the text.
    pub fn wrong(&self, why: &str) -> Defect {
        self.error(&format!("`{}` {why}", shortened(&self.text)))
    }

    pub fn unsupported(&self, what: &str) -> Defect {
        self.defect(Fault::unsupported(0, what))
    }

    /// For a fault whose offset counts from the start of the text.
    pub fn defect(&self, fault: Fault) -> Defect {
        self.located(fault).defect(self.source)
    }

    /// The fault with its offset counted from the start of the file.
    pub fn located(&self, fault: Fault) -> Fault {
        let mut rest = &self.source.text[self.at..];
        for _ in self.text[..fault.at].chars() {
            let is_entity = self.has_entities && rest.starts_with('&');
            let last = if is_entity { rest.find(';').unwrap_or(0) } else { 0 };
            rest = &rest[rest.ceil_char_boundary(last + 1)..];
        }
        Fault { at: self.source.text.len() - rest.len(), ..fault }
    }
}
