use crate::geometry::Unit;
use crate::iges::Kind;
use crate::iges::writer::*;

use crate::error::{ErrorKind, Result};
use crate::iges::{Entry, Header, Pointer};

fn written(writer: Writer) -> Result<Vec<String>> {
    let mut bytes = Vec::new();
    let outcome = writer.finish(&Header::new("P", Unit::Inch, jiff::Timestamp::UNIX_EPOCH), &mut bytes);
    assert_eq!(outcome.is_err(), bytes.is_empty());
    outcome.map(|()| String::from_utf8(bytes).unwrap().lines().map(str::to_owned).collect())
}

#[test]
fn records_follow_the_fixed_format_in_directory_order() {
    let mut writer = Writer::default();
    let point = writer.reserve();
    let name = writer.add(Entry::new(Kind::PROPERTY, 15).dependent()).integer(1).string("10 kΩ").end();
    let entry = Entry { level: -3, ..Entry::new(Kind::POINT, 0) };
    writer.define(point, entry).reals(&[1.0, -0.25, 0.0]).pointer(Pointer::NULL).end_with(&[], &[name]);
    let lines = written(writer).unwrap();
    assert!(lines.iter().all(|line| line.len() == 80));
    assert!(lines[1].starts_with("1H,,1H;,1HP,5HP.igs,7Hlepconv,"));
    let expected = [
        "     116       1       0       0      -3       0       0       000000000D      1",
        "     116       0       0       1       0                               0D      2",
        "     406       2       0       0       0       0       0       000010000D      3",
        "     406       0       0       1      15                               0D      4",
        "116,1.,-0.25,0.,0,0,1,3;                                               1P      1",
        r"406,1,16H10 k\X2\03A9\X0\;                                             3P      2",
        "S      1G      2D      4P      2                                        T      1",
    ];
    assert_eq!(lines[3..], expected);
}

#[test]
fn only_a_long_string_crosses_a_line() {
    let mut writer = Writer::default();
    writer.add(Entry::new(Kind::PROPERTY, 15)).string(&"a".repeat(52)).real(1.25).string(&"b".repeat(70)).end();
    let lines = written(writer).unwrap();
    assert_eq!(lines[5][..64], format!("406,52H{},    ", "a".repeat(52)));
    assert_eq!(lines[6][..64], format!("1.25,70H{}", "b".repeat(56)));
    assert_eq!(lines[7][..64].trim_end(), format!("{};", "b".repeat(14)));
}

#[test]
fn a_file_that_the_format_cannot_hold_is_not_started() {
    let mut writer = Writer::default();
    writer.add(Entry::new(Kind::POINT, 0)).real(f64::INFINITY).end();
    assert_eq!(written(writer).unwrap_err().kind(), ErrorKind::Limit);

    let mut writer = Writer::default();
    writer.parameters.lines = MOST_LINES;
    assert!(writer.check().is_ok());
    writer.add(Entry::new(Kind::POINT, 0)).end();
    assert!(written(writer).unwrap_err().message().contains("10000000 lines"));
}
