use crate::check::rules::*;

#[test]
fn the_manual_lists_exactly_these_rules() {
    let row = |&Row { id, weight, clause, meaning }: &Row| {
        let severity = match weight {
            Weight::Error => "error",
            Weight::Warning => "warning",
            Weight::Inheritable => "error†",
            Weight::InheritableWarning => "warning†",
        };
        format!("| `{id}` | {severity} | {clause} | {meaning} |")
    };
    let is_rule = |line: &&str| line.contains("` | error") || line.contains("` | warning");
    let listed: Vec<_> = include_str!("../../../docs/rules.md").lines().filter(is_rule).collect();
    let rows: Vec<_> = TABLE.iter().map(row).collect();
    assert!(listed == rows, "docs/rules.md should list:\n{}", rows.join("\n"));
}
