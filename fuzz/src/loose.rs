//! IGES without its columns, so that a mutation can change a field's length and still be read.
//!
//! After [`MARK`], the first line holds the Global section and each other line one entity: its
//! directory fields between commas, a `|`, then its parameters. A tab separates two records.

use std::borrow::Cow;
use std::io::Write;

const MARK: &[u8] = b"loose\n";

/// The loose form of a file that lepconv wrote.
pub fn loosened(iges: &str) -> Vec<u8> {
    let section = |letter| iges.lines().filter(move |line| line.as_bytes()[72] == letter);
    let joined = |records: Vec<&str>| records.iter().map(|record| record.trim_end()).collect::<Vec<_>>().join("\t");
    let mut text = joined(section(b'G').map(|line| &line[..72]).collect());
    let mut parameters = section(b'P');
    for records in section(b'D').collect::<Vec<_>>().chunks(2) {
        let fields: Vec<_> = records.iter().flat_map(|line| (0..9).map(|n| line[8 * n..8 * n + 8].trim())).collect();
        let own = parameters.by_ref().take(fields[12].parse().expect("a count of lines")).map(|line| &line[..64]);
        text += &format!("\n{}|{}", fields.join(","), joined(own.collect()));
    }
    [MARK, text.as_bytes()].concat()
}

/// The fixed form of a loose file, with true counts and sequence numbers. Any other file is left as it is.
pub fn laid_out(bytes: &[u8]) -> Cow<'_, [u8]> {
    let Some(loose) = bytes.strip_prefix(MARK) else { return bytes.into() };
    let mut lines = loose.split(|&byte| byte == b'\n');
    let [mut start, mut global, mut directory, mut parameters, mut end] = ['S', 'G', 'D', 'P', 'T'].map(Section::new);
    start.add(b"");
    records(lines.next().unwrap_or_default(), 72).for_each(|record| global.add(record));
    for line in lines {
        let (fields, text) = line.split_at(line.iter().position(|&byte| byte == b'|').map_or(0, |bar| bar + 1));
        let (first, number) = (parameters.count + 1, format!("{:8}", directory.count + 1));
        records(text, 64).for_each(|record| parameters.add(&[&padded(record, 64), number.as_bytes()].concat()));
        let fields = String::from_utf8_lossy(fields);
        let mut fields: Vec<_> = fields.split([',', '|']).map(str::to_owned).collect();
        fields.resize(18, String::new());
        (fields[1], fields[12]) = (first.to_string(), (parameters.count + 1 - first).to_string());
        for record in fields.chunks(9) {
            directory.add(record.iter().map(|field| format!("{field:>8.8}")).collect::<String>().as_bytes());
        }
    }
    let sections = [start, global, directory, parameters];
    end.add(sections.each_ref().map(|section| format!("{}{:7}", section.letter, section.count)).concat().as_bytes());
    sections.into_iter().chain([end]).flat_map(|section| section.bytes).collect()
}

fn records(text: &[u8], columns: usize) -> impl Iterator<Item = &[u8]> {
    text.split(|&byte| byte == b'\t').flat_map(move |record| record.chunks(columns))
}

fn padded(text: &[u8], columns: usize) -> Vec<u8> {
    text.iter().copied().chain(std::iter::repeat(b' ')).take(columns).collect()
}

struct Section {
    letter: char,
    count: usize,
    bytes: Vec<u8>,
}

impl Section {
    fn new(letter: char) -> Self {
        Self { letter, count: 0, bytes: Vec::new() }
    }

    fn add(&mut self, data: &[u8]) {
        self.count += 1;
        self.bytes.extend(padded(data, 72));
        writeln!(self.bytes, "{}{:7}", self.letter, self.count).expect("a vector takes any write");
    }
}
