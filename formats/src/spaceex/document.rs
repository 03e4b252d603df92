//! The XML of a model, with every piece tied to its place in the file.

use super::Read;
use super::passage::Passage;
use crate::source::{Fault, Parsed, Source};

/// The XML parser recurses on nested elements, so this also bounds its stack.
const MOST_NODES: u32 = 50_000;

/// The XML parser compares each attribute of an element with every other.
const MOST_ATTRIBUTES: usize = 100;

pub struct Document<'a> {
    source: &'a Source,
    xml: roxmltree::Document<'a>,
}

#[derive(Clone, Copy)]
pub struct Element<'a> {
    source: &'a Source,
    node: roxmltree::Node<'a, 'a>,
}

impl<'a> Document<'a> {
    pub fn parse(source: &'a Source) -> Parsed<Document<'a>> {
        let has_value = |rest: &&str| rest.trim_start().starts_with(['"', '\'']);
        let mut at = 0;
        for piece in source.text.split_inclusive('<') {
            if piece.split('=').filter(has_value).count() > MOST_ATTRIBUTES {
                return Err(Fault::error(
                    at,
                    format!("an element may have at most {MOST_ATTRIBUTES} attributes"),
                ));
            }
            at += piece.len();
        }
        let options = roxmltree::ParsingOptions { allow_dtd: false, nodes_limit: MOST_NODES };
        let xml =
            roxmltree::Document::parse_with_options(&source.text, options).map_err(|error| {
                let at = source.offset(error.pos().row as usize, error.pos().col as usize);
                Fault::error(at, format!("cannot read the XML: {error}"))
            })?;
        let root = xml.root_element();
        if !root.has_tag_name("sspaceex") {
            return Err(Fault::error(
                root.range().start,
                "not a SpaceEx model: expected <sspaceex>",
            ));
        }
        Ok(Document { source, xml })
    }

    pub fn root(&self) -> Element<'_> {
        Element { source: self.source, node: self.xml.root_element() }
    }
}

impl<'a> Element<'a> {
    fn passage(&self, at: usize, text: &str) -> Passage<'a> {
        Passage { source: self.source, at, text: text.into(), has_entities: true }
    }

    /// For errors about the element as a whole.
    pub fn place(&self) -> Passage<'a> {
        self.passage(self.node.range().start, "")
    }

    pub fn children(self, tag: &'static str) -> impl Iterator<Item = Element<'a>> {
        let nodes = self.node.children().filter(move |node| node.has_tag_name(tag));
        nodes.map(move |node| Element { node, ..self })
    }

    /// Refuses a child that is not understood, since it might be a misspelt guard or invariant.
    pub fn check_children(&self, tags: &[&str]) -> Read<()> {
        let is_known = |tag: &str| tag == "note" || tags.contains(&tag);
        let mut elements = self.node.children().filter(|node| node.is_element());
        let Some(node) = elements.find(|node| !is_known(node.tag_name().name())) else {
            return Ok(());
        };
        let (inner, outer) = (node.tag_name().name(), self.node.tag_name().name());
        Err(Element { node, ..*self }.place().error(&format!("<{outer}> cannot hold <{inner}>")))
    }

    pub fn optional(&self, attribute: &str) -> Option<&'a str> {
        self.node.attribute(attribute).map(str::trim)
    }

    pub fn attribute(&self, attribute: &str) -> Read<Passage<'a>> {
        let tag = self.node.tag_name().name();
        let value = self.optional(attribute);
        let value =
            value.ok_or_else(|| self.place().error(&format!("<{tag}> needs `{attribute}`")))?;
        Ok(self.passage(self.node.range().start, value))
    }

    /// An attribute that is `true` or `false`.
    pub fn flag(&self, attribute: &str) -> Read<Option<bool>> {
        let value = self.optional(attribute).map(|text| text.parse());
        value
            .transpose()
            .map_err(|_| self.place().error(&format!("`{attribute}` must be `true` or `false`")))
    }

    /// Whether a comment comes before some of the text.
    pub fn has_text_after_comment(&self) -> bool {
        let mut rest = self.node.children().skip_while(|node| !node.is_comment());
        rest.any(|node| node.is_text() && node.text().is_some_and(|text| !text.trim().is_empty()))
    }

    /// All of the text, also where a comment splits it. A `<link>` is a line in the editor's drawing.
    pub fn text(&self) -> Read<Passage<'a>> {
        self.check_children(&["link"])?;
        let pieces = self.node.children().filter(|node| node.is_text());
        let at = pieces.clone().next().unwrap_or(self.node).range().start;
        Ok(self.passage(at, &pieces.filter_map(|node| node.text()).collect::<String>()))
    }

    /// The text of the child with this tag, unless there is none or it is blank.
    pub fn child_text(&self, tag: &'static str) -> Read<Option<Passage<'a>>> {
        if let Some(second) = self.children(tag).nth(1) {
            return Err(second.place().error(&format!("there is more than one <{tag}>")));
        }
        let text = self.children(tag).next().map(|child| child.text()).transpose()?;
        Ok(text.filter(|passage| !passage.text.trim().is_empty()))
    }
}
