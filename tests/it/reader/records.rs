//! Fixed-format IGES (5.3, section 2.2), read strictly and written again after an edit.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::ops::Index;

#[derive(Clone, Debug, PartialEq)]
pub enum Parameter {
    /// As spelled; empty if defaulted.
    Number(String),
    /// As stored, with its escapes.
    Text(String),
}

impl Parameter {
    pub fn real(value: f64) -> Self {
        Self::Number(format!("{value:.12}"))
    }

    pub fn integer(value: usize) -> Self {
        Self::Number(value.to_string())
    }

    pub fn text(value: &str) -> Self {
        Self::Text(value.to_owned())
    }
}

#[derive(Clone, Debug, Default)]
pub struct Entity {
    pub kind: usize,
    pub form: usize,
    /// Negative for a pointer to a list of levels.
    pub level: i64,
    pub matrix: usize,
    pub status: String,
    /// The type comes first, so indices are those of the standard's tables.
    pub parameters: Vec<Parameter>,
    /// The two directory records as read.
    directory: [String; 2],
}

impl Entity {
    pub fn new(kind: usize, form: usize, parameters: impl IntoIterator<Item = Parameter>) -> Self {
        let parameters = [Parameter::integer(kind)].into_iter().chain(parameters).collect();
        let directory = [" ".repeat(72), " ".repeat(72)];
        Self { kind, form, status: "00010000".to_owned(), parameters, directory, ..Self::default() }
    }

    pub fn real(&self, index: usize) -> f64 {
        match self.parameters.get(index) {
            Some(Parameter::Number(digits)) if !digits.is_empty() => digits.replace('D', "E").parse().unwrap(),
            Some(Parameter::Text(text)) => panic!("parameter {index} of a {} is the text {text:?}", self.kind),
            _ => 0.0,
        }
    }

    pub fn integer(&self, index: usize) -> usize {
        self.real(index) as usize
    }

    /// A string with its `\X2\` escapes resolved, or a number as spelled.
    pub fn text(&self, index: usize) -> String {
        let (Parameter::Text(text) | Parameter::Number(text)) = &self.parameters[index];
        let (mut plain, mut rest) = (String::new(), text.as_str());
        while let Some((before, escape)) = rest.split_once(r"\X2\") {
            let (hex, after) = escape.split_once(r"\X0\").unwrap();
            let units = (0..hex.len()).step_by(4).map(|at| u16::from_str_radix(&hex[at..at + 4], 16).unwrap());
            plain += before;
            plain += &String::from_utf16(&units.collect::<Vec<_>>()).unwrap();
            rest = after;
        }
        plain + rest
    }

    /// The pointers that follow the count at `index`.
    pub fn list(&self, index: usize) -> Vec<usize> {
        (1..=self.integer(index)).map(|n| self.integer(index + n)).collect()
    }

    /// The index of the count of property pointers, which follow the back pointers (2.2.4.5.2).
    pub fn properties_at(&self) -> usize {
        let n = |index| self.integer(index);
        let own = match (self.kind, self.form) {
            (100, _) => 7,
            (106, _) => 3 + 2 * n(2),
            (110 | 125, _) => 6,
            (116, _) => 4,
            (132, _) => 14,
            (212, _) => 1 + 12 * n(1),
            (230, _) => 8 + n(8),
            (308, _) => 3 + n(3),
            (320, _) => 7 + n(3) + n(7 + n(3)),
            (402, 18) => 9 + (2..8).map(n).sum::<usize>(),
            (102 | 402 | 406, _) => 1 + n(1),
            (408, _) => 5,
            (420, _) => 11 + n(11),
            _ => self.parameters.len(),
        };
        own + 2 + n(own + 1)
    }
}

#[derive(Clone, Debug)]
pub struct Iges {
    /// The Global parameters, from index 1.
    pub global: Entity,
    /// By directory number.
    pub entities: BTreeMap<usize, Entity>,
    start: Vec<String>,
}

impl Index<usize> for Iges {
    type Output = Entity;

    fn index(&self, number: usize) -> &Entity {
        self.entities.get(&number).unwrap_or_else(|| panic!("there is no entity D{number}"))
    }
}

impl Iges {
    pub fn parse(text: &str) -> Self {
        let [start, global, directory, data, _] = ['S', 'G', 'D', 'P', 'T'].map(|letter| section(text, letter));
        let mut entities = BTreeMap::new();
        for (index, pair) in directory.chunks(2).enumerate() {
            let number = 2 * index + 1;
            let field = |line: usize, n: usize| pair[line][8 * n..8 * n + 8].trim().parse::<i64>().unwrap_or(0);
            let lines = &data[field(0, 1) as usize - 1..][..field(1, 3) as usize];
            assert!(lines.iter().all(|line| line[64..].trim() == number.to_string()), "D{number}: wrong back pointer");
            let entity = Entity {
                kind: field(0, 0) as usize,
                form: field(1, 4) as usize,
                level: field(0, 4),
                matrix: field(0, 6) as usize,
                status: pair[0][64..].replace(' ', "0"),
                parameters: parameters(&lines.iter().map(|line| &line[..64]).collect::<String>()),
                directory: [pair[0].clone(), pair[1].clone()],
            };
            assert_eq!(entity.integer(0), entity.kind, "D{number}");
            entities.insert(number, entity);
        }
        Self { global: Entity::new(0, 0, parameters(&global.concat())), entities, start }
    }

    /// The length of the file's unit.
    pub fn millimetres(&self) -> f64 {
        match self.global.integer(14) {
            1 => 25.4,
            2 => 1.0,
            9 => 0.001,
            other => panic!("unit flag {other}"),
        }
    }

    /// Every entity of a type, with its directory number.
    pub fn all(&self, kind: usize) -> impl Iterator<Item = (usize, &Entity)> {
        self.entities.iter().filter(move |(_, entity)| entity.kind == kind).map(|(&number, entity)| (number, entity))
    }

    /// The properties of one form that an entity points to.
    pub fn properties(&self, entity: &Entity, form: usize) -> Vec<&Entity> {
        let all = entity.list(entity.properties_at()).into_iter().map(|number| &self[number]);
        all.filter(|property| (property.kind, property.form) == (406, form)).collect()
    }

    /// The values of the entity's Generic Data property of this name.
    pub fn tag(&self, entity: &Entity, name: &str) -> Option<Vec<String>> {
        let tag = self.properties(entity, 27).into_iter().find(|tag| tag.text(2).eq_ignore_ascii_case(name))?;
        Some((0..tag.integer(3)).map(|n| tag.text(5 + 2 * n)).collect())
    }

    pub fn edit(&mut self, number: usize) -> &mut Entity {
        self.entities.get_mut(&number).unwrap()
    }

    pub fn add(&mut self, entity: Entity) -> usize {
        let number = 2 * self.entities.len() + 1;
        self.entities.insert(number, entity);
        number
    }

    /// The file's text, with these parameter and record delimiters.
    pub fn write(&self, delimiters: [char; 2]) -> String {
        let mut global = self.global.parameters[1..].to_vec();
        global.splice(..2, delimiters.map(|delimiter| Parameter::Text(delimiter.into())));
        let (mut directory, mut data) = (Vec::new(), Vec::new());
        for (number, entity) in &self.entities {
            let Entity { kind, form, level, matrix, status, directory: [a, b], .. } = entity;
            let lines = wrap(&entity.parameters, 64, delimiters);
            let (first, count) = (data.len() + 1, lines.len());
            directory.push(format!(
                "{kind:8}{first:8}{}{level:8}{}{matrix:8}{}{status}",
                &a[16..32],
                &a[40..48],
                &a[56..64]
            ));
            directory.push(format!("{kind:8}{}{count:8}{form:8}{}", &b[8..24], &b[40..]));
            data.extend(lines.iter().map(|line| format!("{line:64}{number:8}")));
        }
        let (mut text, mut counts) = (String::new(), String::new());
        for (letter, lines) in "SGDP".chars().zip([&self.start, &wrap(&global, 72, delimiters), &directory, &data]) {
            for (index, line) in lines.iter().enumerate() {
                writeln!(text, "{line:72}{letter}{:7}", index + 1).unwrap();
            }
            write!(counts, "{letter}{:7}", lines.len()).unwrap();
        }
        format!("{text}{counts:72}T      1\n")
    }
}

/// Columns 1 to 72 of a section's records.
fn section(text: &str, letter: char) -> Vec<String> {
    let mut lines = Vec::new();
    for line in text.lines() {
        assert!(line.len() == 80 && line.bytes().all(|byte| (32..127).contains(&byte)), "not a record: {line:?}");
        if line[72..].starts_with(letter) {
            lines.push(line[..72].to_owned());
            assert_eq!(line[73..].trim().parse(), Ok(lines.len()), "out of sequence: {line}");
        }
    }
    lines
}

fn parameters(mut rest: &str) -> Vec<Parameter> {
    let mut found = Vec::new();
    loop {
        let (head, tail) = rest.split_at(rest.find([',', ';', 'H']).expect("a record delimiter"));
        rest = tail;
        if let Some(tail) = tail.strip_prefix('H') {
            let (text, tail) = tail.split_at(head.trim().parse().unwrap());
            found.push(Parameter::text(text));
            rest = tail.trim_start();
        } else {
            found.push(Parameter::Number(head.trim().to_owned()));
        }
        if rest.starts_with(';') {
            return found;
        }
        rest = rest.strip_prefix(',').expect("a delimiter after a string");
    }
}

/// Only the characters of a string may cross the end of a line.
fn wrap(parameters: &[Parameter], width: usize, delimiters: [char; 2]) -> Vec<String> {
    let mut text = String::new();
    for (index, parameter) in parameters.iter().enumerate() {
        let end = delimiters[usize::from(index + 1 == parameters.len())];
        let (whole, rest) = match parameter {
            Parameter::Number(digits) => (format!("{digits}{end}"), String::new()),
            Parameter::Text(string) => (format!("{}H", string.len()), format!("{string}{end}")),
        };
        let room = width - text.len() % width;
        if whole.len() > room {
            text += &" ".repeat(room);
        }
        text += &(whole + &rest);
    }
    text.as_bytes().chunks(width).map(|line| String::from_utf8(line.to_vec()).unwrap()).collect()
}
