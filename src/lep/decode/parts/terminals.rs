//! A board's own connect points, such as edge fingers (2.3.8.2). In the model only components have pins,
//! so the board's make one that is not to be placed.

use super::{ConnectPoint, package_pin, part_number, pin_number};
use crate::geometry::Placement;
use crate::iges::{Entity, Kind};
use crate::lep::decode::contents::Contents;
use crate::lep::decode::output::{Named, Output};
use crate::lep::decode::source::Source;
use crate::lep::tag::Tag;
use crate::lep::{Component, NetId, Package, PackagePin, Pin, PropertySet, Side};

/// Whether a connect point that a board lists as its own is a pin, rather than a via.
pub fn is_terminal(source: Source<'_>, point: Entity<'_>) -> bool {
    let says = source.says(point);
    let is_via = says.tag(Tag::Via) || says.tag(Tag::StandaloneVia);
    source.foreign && point.kind == Kind::CONNECT_POINT && !is_via && !pin_number(source, point).is_empty()
}

/// The component has the designator and part number of the board's instance, or else the board's name and number.
pub fn add_terminals<'a>(
    source: Source<'a>,
    board: Entity<'a>,
    points: &[(ConnectPoint<'a>, Option<NetId>)],
    into: &mut Contents,
    out: &mut Output,
) {
    const PRD: usize = 9;
    let (mut defined, mut pins) = (Vec::new(), Vec::new());
    for &(point, net) in points {
        defined.push(PackagePin { properties: PropertySet::default(), ..package_pin(source, Some(point), out) });
        pins.push(Pin { at: point.at, net, site: point.symbol.site(), properties: point.attached.kept });
    }
    let std_name = out.design.names.intern(board.string(2));
    let (name, position) = (out.free_name(Named::Package, std_name), board.position());
    let package = out.design.packages.push(Package { name, std_name, pins: defined, position, ..Package::default() });
    let instance = source.get(source.usage(board.pointer).instance);
    let part =
        instance.into_iter().chain([board]).find_map(|owner| part_number(source, owner, out)).unwrap_or_default();
    let designator = instance.map_or("", |instance| instance.string(PRD));
    let ref_des = if designator.is_empty() { name } else { out.design.names.intern(designator) };
    let component = Component::new(ref_des, package, Placement::IDENTITY, Side::Top);
    into.components.push(Component { part, populated: false, pins, position, ..component });
}
