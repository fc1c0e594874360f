use crate::edits::Seal;
use crate::edits::field::{Aspect, Field, Object};
use crate::lep::{Id, Value};
use crate::testing::sample::Sample;

fn touched(before: &Sample, after: &Sample) -> Vec<Field> {
    Seal::from_text(&Seal::of(&before.design).to_text()).touched_in(&after.design).into_iter().collect()
}

#[test]
fn a_new_name_touches_nothing_that_refers_to_its_object() {
    let mut renamed = Sample::new();
    assert_eq!(touched(&Sample::new(), &renamed), []);
    renamed.step().nets[Id::new(1)].name = renamed.name("OTHER");
    assert_eq!(touched(&Sample::new(), &renamed), [Field(Object::Net, Aspect::Name)]);
}

#[test]
fn a_tag_or_property_that_moves_to_another_object_is_noticed() {
    let [first, second] = [0, 1].map(|n| {
        let mut sample = Sample::new();
        sample.design.packages[Id::new(0)].pins[n].first = true;
        let name = sample.name("vendor");
        let property = sample.design.properties.add(name, &[Value::Integer(1)]);
        sample.component(n).properties = sample.design.properties.set_of(&[property]);
        sample
    });
    let expected = [Field(Object::PackagePin, Aspect::PinOne), Field(Object::Component, Aspect::Properties)];
    assert_eq!(touched(&first, &second), expected);
}

#[test]
fn a_damaged_seal_leaves_every_field_in_doubt() {
    let touched = Seal::from_text("not base 64").touched_in(&Sample::new().design);
    assert!(touched.contains(&Field(Object::Site, Aspect::TestPoint)) && touched.len() > 30, "{touched:?}");
}
