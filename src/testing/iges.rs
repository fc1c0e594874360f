//! Lays out small IGES texts for tests, sharing nothing with the writer.

/// A Global section for millimetres, from another system.
pub const GLOBAL: &str =
    "1H,,1H;,4Hdemo,8Hdemo.igs,5Hother,1H1,32,38,6,308,15,,1.,2,2HMM,10,1.,15H20200102.030405,0.0001;";

/// A file in the fixed form, with one entity for each line of `entities`, numbered 1, 3, 5 and so on.
///
/// A line is an entity's parameters. Directory fields may lead them, closed by a bar, as in
/// `form=5 level=2 | 406,...;`: `form`, `level`, `matrix`, `structure`, `weight` and `status`.
pub fn file(entities: &str) -> String {
    file_with(GLOBAL, entities)
}

pub fn file_with(global: &str, entities: &str) -> String {
    let mut sections: [Vec<String>; 4] = [vec!["A test".to_owned()], wrapped(global, 72), Vec::new(), Vec::new()];
    for line in entities.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let (fields, parameters) = line.split_once("| ").unwrap_or(("", line));
        let field = |name: &str| {
            fields.split(' ').find_map(|field| field.strip_prefix(name)?.strip_prefix('=')).unwrap_or("0").to_owned()
        };
        let kind: String = parameters.chars().take_while(char::is_ascii_digit).collect();
        let (number, lines) = (sections[2].len() + 1, wrapped(parameters, 64));
        let [first, count] = [sections[3].len() + 1, lines.len()].map(|n| n.to_string());
        let status = format!("{:0>8}", field("status"));
        let records: [&[&str]; 2] = [
            &[&kind, &first, &field("structure"), "1", &field("level"), "0", &field("matrix"), "0", &status],
            &[&kind, &field("weight"), "0", &count, &field("form")],
        ];
        sections[2].extend(records.map(|fields| fields.iter().map(|field| format!("{field:>8}")).collect::<String>()));
        sections[3].extend(lines.iter().map(|line| format!("{line:<64}{number:>8}")));
    }
    let (mut text, mut totals) = (String::new(), String::new());
    for (letter, lines) in "SGDP".chars().zip(&sections) {
        text.extend(lines.iter().zip(1..).map(|(line, number)| format!("{line:<72}{letter}{number:>7}\n")));
        totals += &format!("{letter}{:>7}", lines.len());
    }
    text + &format!("{totals:<72}T      1\n")
}

fn wrapped(text: &str, columns: usize) -> Vec<String> {
    text.chars().collect::<Vec<_>>().chunks(columns).map(String::from_iter).collect()
}
