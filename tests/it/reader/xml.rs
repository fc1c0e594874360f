//! A tree of the plain XML that the fixtures and lepconv's output are written in.

use std::collections::BTreeMap;

/// Attributes that hold names, in which `01` is not `1`.
const NAMES: [&str; 9] = ["name", "id", "pin", "number", "net", "refDes", "revision", "hexEncodedBinary", "vendorCode"];
/// What an attribute's absence means.
const DEFAULTS: [(&str, &str); 7] = [
    ("xmlns", "http://webstds.ipc.org/2581"),
    ("rotation", "0"),
    ("xOffset", "0"),
    ("yOffset", "0"),
    ("scale", "1"),
    ("mirror", "false"),
    ("lineProperty", "SOLID"),
];

#[derive(Debug, Default)]
pub struct Element {
    pub tag: String,
    pub attributes: BTreeMap<String, String>,
    pub text: String,
    pub children: Vec<Element>,
}

impl Element {
    /// The root of a document.
    pub fn parse(document: &str) -> Self {
        let mut open = vec![Self::default()];
        for piece in document.split('<').skip(1).filter(|piece| !piece.starts_with(['?', '!'])) {
            let (tag, text) = piece.rsplit_once('>').unwrap();
            if !tag.starts_with('/') {
                open.push(Self::start(tag.trim_end_matches('/')));
            }
            if tag.starts_with('/') || tag.ends_with('/') {
                let done = open.pop().unwrap();
                open.last_mut().unwrap().children.push(done);
            }
            open.last_mut().unwrap().text += &unescape(text.trim());
        }
        assert_eq!(open.len(), 1, "an element is left open");
        open.remove(0).children.remove(0)
    }

    fn start(tag: &str) -> Self {
        let (name, rest) = tag.split_once(' ').unwrap_or((tag, ""));
        let words: Vec<_> = rest.split('"').collect();
        let pairs =
            words.as_chunks().0.iter().map(|[key, value]| (key.trim_matches([' ', '=']).into(), unescape(value)));
        Self { tag: name.to_owned(), attributes: pairs.collect(), ..Self::default() }
    }

    /// Every element with this tag, at any depth.
    pub fn all(&self, tag: &str) -> Vec<&Self> {
        let below = self.children.iter().flat_map(|child| child.all(tag));
        (self.tag == tag).then_some(self).into_iter().chain(below).collect()
    }

    /// One attribute of every element with this tag that has it.
    pub fn values(&self, tag: &str, attribute: &str) -> Vec<&str> {
        self.all(tag).into_iter().filter_map(|found| found.attributes.get(attribute)).map(String::as_str).collect()
    }

    /// One line for each element, with its ancestors, in a spelling and an order that carry no meaning.
    fn facts(&self, parent: &str, found: &mut Vec<String>) {
        let plain = |(key, value): (&String, &String)| match value.parse::<f64>() {
            Ok(number) if !NAMES.contains(&key.as_str()) => {
                (key.clone(), ((number * 1e8).round() / 1e8 + 0.0).to_string())
            }
            _ if matches!(value.as_str(), "TRUE" | "FALSE") => (key.clone(), value.to_lowercase()),
            _ => (key.clone(), value.clone()),
        };
        let stated = self.attributes.iter().map(plain).filter(|(key, value)| !DEFAULTS.contains(&(key, value)));
        let words: String = stated.map(|(key, value)| format!(" {key}={value}")).collect();
        let path = format!("{parent}/{}{words}{}", self.tag, self.text);
        self.children.iter().for_each(|child| child.facts(&path, found));
        // An empty Xform says nothing, and features may be grouped into Sets in any way.
        if self.children.is_empty() && !path.ends_with("/Xform") {
            found.push(path);
        }
    }

    /// What only this document says, marked `-`, then what only the other says, marked `+`.
    pub fn changes(&self, other: &Self) -> Vec<String> {
        let mut balance = BTreeMap::<String, i32>::new();
        for (document, weight) in [(self, -1), (other, 1)] {
            let mut facts = Vec::new();
            document.facts("", &mut facts);
            facts.into_iter().for_each(|fact| *balance.entry(fact).or_default() += weight);
        }
        let marked = |sign: i32, mark: char| {
            balance.iter().filter(move |(_, n)| n.signum() == sign).map(move |(fact, _)| format!("{mark}{fact}"))
        };
        marked(-1, '-').chain(marked(1, '+')).collect()
    }
}

fn unescape(text: &str) -> String {
    let mut parts = text.split('&');
    let mut plain = parts.next().unwrap().to_owned();
    for (name, rest) in parts.map(|part| part.split_once(';').unwrap()) {
        plain.push(match name {
            "lt" => '<',
            "gt" => '>',
            "amp" => '&',
            "quot" => '"',
            "apos" => '\'',
            _ => {
                let code =
                    name.strip_prefix("#x").map_or_else(|| name[1..].parse(), |hex| u32::from_str_radix(hex, 16));
                char::from_u32(code.unwrap()).unwrap()
            }
        });
        plain += rest;
    }
    plain
}
