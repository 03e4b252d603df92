//! From a certificate to JSON, one record a line.

use dlcheck::certificate::Certificate;
use dlcheck::{Limits, Rejection};
use serde_json::{Value, json};

/// The line of the record at position 0.
const FIRST_RECORD: u64 = 2;

/// The JSON form of a certificate. Its form and hash are checked here, but not its steps.
pub fn to_json(certificate: &[u8], limits: &Limits) -> Result<String, Rejection> {
    Certificate::read(certificate, limits)?;
    let text = String::from_utf8_lossy(certificate);
    let lines = text.lines().filter_map(|line| line.split_once('('));
    let lines: Vec<_> = lines.map(|(_, mut inside)| items(&mut inside)).collect();
    let [header, records @ .., root] = lines.as_slice() else {
        unreachable!("a certificate has a header and a root")
    };
    let members = [
        ("format", &json!(super::FORMAT)),
        ("version", &header[1]),
        ("logic", &header[2]),
        ("entry", &root[1]),
        ("claim", &root[0]["word"]),
        ("statement", &root[2]),
        ("proof", &root[3]),
    ];
    let key = if header[2] == "dL" { "folded" } else { "advice" };
    let last = root.get(4).filter(|field| field.is_array()).map(|list| (key, list));
    let members = members.into_iter().chain(last);
    let members: String =
        members.map(|(key, value)| format!("  \"{key}\": {},\n", ascii(value))).collect();

    let records: Vec<_> = records.iter().map(|fields| record(fields)).collect();
    Ok(format!("{{\n{members}  \"records\": [\n    {}\n  ]\n}}\n", records.join(",\n    ")))
}

/// Written by hand to keep the members in the order in which people read them.
fn record(fields: &[Value]) -> String {
    match fields {
        [kind, left, right, premises, rule, arguments @ ..] if kind["word"] == "step" => format!(
            r#"{{"rule":{},"arguments":{},"left":{left},"right":{right},"premises":{premises}}}"#,
            rule["word"],
            json!(arguments),
        ),
        _ => format!(r#"{{"kind":{},"fields":{}}}"#, fields[0]["word"], json!(fields[1..])),
    }
}

/// As in a certificate, no character can hide or pass for another.
fn ascii(value: &Value) -> String {
    let escaped = |unit: u16| match u8::try_from(unit) {
        Ok(byte @ b' '..=b'~') => char::from(byte).to_string(),
        _ => format!("\\u{unit:04x}"),
    };
    value.to_string().encode_utf16().map(escaped).collect()
}

/// Reads up to the closing bracket. The checker has already found the line well formed.
fn items(rest: &mut &str) -> Vec<Value> {
    let mut values = Vec::new();
    loop {
        let text = rest.trim_start_matches(' ');
        let value;
        if let Some(inside) = text.strip_prefix('(') {
            *rest = inside;
            value = Value::Array(items(rest));
        } else if let Some((quoted, after)) = text.strip_prefix('"').and_then(|s| s.split_once('"'))
        {
            (value, *rest) = (unescaped(quoted).into(), after);
        } else {
            let (token, after) = text.split_at(text.find([' ', '(', ')', '"']).unwrap_or(0));
            if token.is_empty() {
                *rest = after.get(1..).unwrap_or_default();
                return values;
            }
            *rest = after;
            let line = token.parse::<u64>();
            value = line.map_or_else(|_| json!({"word": token}), |line| json!(line - FIRST_RECORD));
        }
        values.push(value);
    }
}

fn unescaped(quoted: &str) -> String {
    let mut pieces = quoted.split("\\u{");
    let mut text = String::from(pieces.next().unwrap_or_default());
    for (code, rest) in pieces.filter_map(|piece| piece.split_once('}')) {
        text.extend(u32::from_str_radix(code, 16).ok().and_then(char::from_u32));
        text.push_str(rest);
    }
    text
}
