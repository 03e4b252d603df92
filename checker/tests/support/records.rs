//! Records, their hashes, and their lines in a file.

use std::collections::HashMap;
use std::rc::Rc;

#[derive(Clone)]
pub enum Item {
    Word(String),
    Text(String),
    List(Vec<Item>),
    Record(Rc<(Vec<Item>, blake3::Hash)>),
}

pub fn text(content: &str) -> Item {
    Item::Text(content.into())
}

pub fn record(word: &str, fields: impl IntoIterator<Item = Item>) -> Item {
    let items: Vec<Item> = [Item::Word(word.into())].into_iter().chain(fields).collect();
    let hash = blake3::hash(&encoded(&items));
    Item::Record(Rc::new((items, hash)))
}

fn encoded(items: &[Item]) -> Vec<u8> {
    let tagged =
        |tag: u8, bytes: &[u8]| [&[tag][..], &(bytes.len() as u64).to_le_bytes(), bytes].concat();
    let each = items.iter().flat_map(|item| match item {
        Item::Word(word) => tagged(b'w', word.as_bytes()),
        Item::Text(text) => tagged(b't', text.as_bytes()),
        Item::List(items) => encoded(items),
        Item::Record(record) => tagged(b'#', record.1.as_bytes()),
    });
    [b'('].into_iter().chain(each).chain(*b")").collect()
}

/// `root` is the last record without its hash.
pub fn certificate(logic: &str, root: Vec<Item>) -> String {
    certificate_in("1", logic, root)
}

pub fn certificate_in(version: &str, logic: &str, mut root: Vec<Item>) -> String {
    let header = vec![Item::Word("dlcert".into()), text(version), text(logic)];
    let hash = blake3::hash(&encoded(&[Item::List(header.clone()), Item::List(root.clone())]));
    root.push(text(&hash.to_hex()));
    let mut file = File::default();
    file.push(&header);
    file.push(&root);
    file.lines.join("\n") + "\n"
}

#[derive(Default)]
struct File {
    lines: Vec<String>,
    numbers: HashMap<blake3::Hash, usize>,
}

impl File {
    fn push(&mut self, items: &[Item]) {
        let line = self.list(items);
        self.lines.push(line);
    }

    fn list(&mut self, items: &[Item]) -> String {
        format!("({})", items.iter().map(|item| self.item(item)).collect::<Vec<_>>().join(" "))
    }

    fn item(&mut self, item: &Item) -> String {
        let escaped = |c: char| match c {
            ' '..='~' if c != '"' && c != '\\' => c.to_string(),
            _ => c.escape_unicode().to_string(),
        };
        match item {
            Item::Word(word) => word.clone(),
            Item::Text(text) => format!("\"{}\"", text.chars().map(escaped).collect::<String>()),
            Item::List(items) => self.list(items),
            Item::Record(record) => {
                if !self.numbers.contains_key(&record.1) {
                    self.push(&record.0);
                    self.numbers.insert(record.1, self.lines.len());
                }
                self.numbers[&record.1].to_string()
            }
        }
    }
}
