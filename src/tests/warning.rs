use crate::warning::*;

#[test]
fn occurrences_merge_and_keep_the_first_line() {
    let mut warnings = Warnings::default();
    warnings.add(WarningKind::DuplicateName, Position::Line(9), "part R1");
    warnings.add(WarningKind::DuplicateName, Position::Line(4), "part R1");
    warnings.add(WarningKind::DuplicateName, Position::File, "part \u{1b}R2");
    let lines: Vec<_> = warnings.as_slice().iter().map(ToString::to_string).collect();
    assert_eq!(lines, ["duplicate-name: a name is used twice: part R1; part \u{fffd}R2 (3 times, first at line 4)"]);
}
