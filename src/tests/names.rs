use crate::names::*;

#[test]
fn equal_strings_share_a_name() {
    let mut names = Names::default();
    let first: Vec<_> = (0..1000).map(|n| names.intern(&format!("R{n}"))).collect();
    assert_eq!(names.intern("R7"), first[7]);
    assert_eq!(&names[first[999]], "R999");
    assert_eq!(names.find(""), Some(Name::EMPTY));
    assert_eq!(names.find("C1"), None);
}

#[test]
fn a_scope_skips_suffixes_that_are_taken() {
    let mut names = Names::default();
    let mut scope = Scope::reserving([names.intern("R1_2")]);
    let r1 = names.intern("R1");
    let claimed = [r1, r1, Name::EMPTY].map(|name| scope.claim(&mut names, name, "part"));
    assert_eq!(claimed.map(|name| &names[name]), ["R1", "R1_3", "part"]);
}
