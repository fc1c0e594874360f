//! The unit of the file, and those of its dictionaries.

use super::draft::Draft;
use super::note::{PREFIX, Record, file_record};
use super::{Back, Forward};
use crate::error::ErrorKind;
use crate::geometry::Unit;
use crate::ipc::xml::Units;
use crate::ipc::{Attr, Element, Tag};
use crate::lep::{Design, PropertyId, Value};
use crate::names::Name;
use crate::warning::WarningKind;

const UNITS: [(Units, Unit); 3] =
    [(Units::Millimeter, Unit::Millimetre), (Units::Inch, Unit::Inch), (Units::Micron, Unit::Micron)];

fn parse_unit(spelling: &str) -> Option<Unit> {
    UNITS.iter().find(|row| Some(row.0) == Units::parse(spelling)).map(|row| row.1)
}

/// Whether the source was in another unit than the design now is. Its notes then hold lengths that
/// may or may not have been converted with the geometry, so none can be trusted.
pub fn unit_was_changed(design: &Design) -> bool {
    if let Some(&[Value::String(assumed)]) = file_record(design, Record::Unit) {
        return parse_unit(&design.names[assumed]) != Some(design.unit);
    }
    let Some(header) = design.names.find(&format!("{PREFIX}{}", Tag::CadHeader.name(&design.names))) else {
        return false;
    };
    let notes = design.properties.ids().map(|id| design.properties.get(id)).filter(|note| note.name == header);
    let stated = notes.flat_map(|note| note.values.chunks(2)).filter_map(|pair| match *pair {
        [Value::String(name), unit] if &design.names[name] == Attr::Units.name(&design.names) => {
            Some(if let Value::String(unit) = unit { parse_unit(&design.names[unit]) } else { None })
        }
        _ => None,
    });
    let stated: Vec<_> = stated.collect();
    !stated.is_empty() && !stated.contains(&Some(design.unit))
}

impl Forward<'_> {
    /// Returns a [`Record::Unit`] if the unit had to be assumed.
    pub(super) fn choose_unit(&mut self, stating: Option<Element>, matters: bool) -> Option<PropertyId> {
        let stated = stating.and_then(|element| parse_unit(element.str(Attr::Units)?));
        if let Some(element) = stating.filter(|_| stated.is_none()) {
            let message = format!(
                "the unit \"{}\" is none of MILLIMETER, INCH and MICRON",
                element.str(Attr::Units).unwrap_or_default()
            );
            self.fail(ErrorKind::Content, element.position(), message);
        }
        self.design.unit = stated.unwrap_or_default();
        self.tolerance = self.design.tolerance();
        (matters && stating.is_none_or(|element| element.tag() != Tag::CadHeader)).then(|| {
            let assumed = UNITS[self.design.unit as usize].0.as_str();
            let subject = format_args!("CadHeader units, taken as {assumed}");
            self.warnings.add(WarningKind::MissingValue, self.document.root().position(), subject);
            let assumed = Value::String(self.design.names.intern(assumed));
            self.record(Record::Unit, &[assumed])
        })
    }

    pub(super) fn dictionary_unit(&mut self, dictionary: Element) -> Unit {
        let stated = dictionary.str(Attr::Units).and_then(parse_unit);
        if stated.is_none() && dictionary.children().next().is_some() {
            self.warn(WarningKind::MissingValue, dictionary, "a dictionary's units, taken as the board's");
        }
        stated.unwrap_or(self.design.unit)
    }
}

impl Back<'_> {
    pub(super) fn units_name(&mut self) -> Name {
        self.intern(UNITS[self.design.unit as usize].0.as_str())
    }

    pub(super) fn unit_of(&self, dictionary: &Draft) -> Unit {
        dictionary.name(Attr::Units).and_then(|name| parse_unit(&self.names()[name])).unwrap_or(self.design.unit)
    }
}
