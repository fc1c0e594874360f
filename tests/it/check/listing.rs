//! Lays out IGES from a listing with labels, so that a test can change one entity and nothing else.
//!
//! The first line is the Global section. Each other is `label field=value ... | parameters`, or
//! `name = type,value,...` for a Generic Data property. Among parameters, `'text'` is a string,
//! `@label` a pointer, and `[label label]` a count followed by pointers.

pub struct Listing(Vec<(String, String)>);

impl Listing {
    pub fn parse(text: &str) -> Self {
        let split = |line: &str| match line.split_once(" = ") {
            Some((name, values)) => {
                let count = values.split(',').count();
                (
                    format!("{name} form=27 status=00010200"),
                    format!("406,{},'{name}',{},{values}", count + 2, count / 2),
                )
            }
            None => line.split_once(" | ").map(|(head, parameters)| (head.to_owned(), parameters.to_owned())).unwrap(),
        };
        Self(text.lines().map(split).collect())
    }

    /// The directory number of the entity with this label.
    pub fn number(&self, label: &str) -> u32 {
        let index = self.0.iter().position(|(head, _)| head.split(' ').next() == Some(label));
        2 * index.unwrap_or_else(|| panic!("no entity {label}")) as u32 - 1
    }

    fn fields(&self, text: &str) -> Vec<String> {
        let expand = |field: &str| match field.as_bytes() {
            [b'@', ..] => vec![self.number(&field[1..]).to_string()],
            [b'\'', .., b'\''] => vec![format!("{}H{}", field.len() - 2, &field[1..field.len() - 1])],
            [b'[', .., b']'] => {
                let labels = field[1..field.len() - 1].split_whitespace();
                [labels.clone().count() as u32]
                    .into_iter()
                    .chain(labels.map(|label| self.number(label)))
                    .map(|n| n.to_string())
                    .collect()
            }
            _ => vec![field.to_owned()],
        };
        text.split(',').flat_map(expand).collect()
    }

    fn lines(&self, parameters: &str, columns: usize) -> Vec<String> {
        let mut lines = vec![String::new()];
        for field in (self.fields(parameters).join(",") + ";").split_inclusive(',') {
            if lines.last().unwrap().len() + field.len() > columns {
                lines.push(String::new());
            }
            lines.last_mut().unwrap().push_str(field);
        }
        lines
    }

    pub fn iges(&self) -> String {
        let mut sections = [vec!["A test".to_owned()], self.lines(&self.0[0].1, 72), Vec::new(), Vec::new()];
        for (head, parameters) in &self.0[1..] {
            let field = |name: &str, default: &str| {
                let value = head.split(' ').find_map(|field| field.strip_prefix(name)?.strip_prefix('='));
                self.fields(value.unwrap_or(default)).concat()
            };
            let (kind, lines) = (parameters.split(',').next().unwrap(), self.lines(parameters, 64));
            let (number, first, count) = (sections[2].len() + 1, sections[3].len() + 1, lines.len());
            let [level, view, matrix, color, form] =
                ["level", "view", "matrix", "color", "form"].map(|name| field(name, "0"));
            let status = field("status", "00010000");
            sections[2]
                .push(format!("{kind:>8}{first:>8}{0:>8}{1:>8}{level:>8}{view:>8}{matrix:>8}{0:>8}{status:>8}", 0, 1));
            sections[2].push(format!("{kind:>8}{:>8}{color:>8}{count:>8}{form:>8}", 0));
            sections[3].extend(lines.iter().map(|line| format!("{line:<64}{number:>8}")));
        }
        let (mut text, mut totals) = (String::new(), String::new());
        for (letter, lines) in "SGDP".chars().zip(&sections) {
            text.extend(lines.iter().zip(1..).map(|(line, number)| format!("{line:<72}{letter}{number:>7}\n")));
            totals += &format!("{letter}{:>7}", lines.len());
        }
        text + &format!("{totals:<72}T      1\n")
    }
}
