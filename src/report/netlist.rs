//! The netlist report: the pins of each net, once for each board however often a panel repeats it.

use serde::Serialize;

use super::Subject;
use super::layout::{Fixed, side_of};
use super::sheet::{Cell, Sheet};
use crate::lep::{Facing, Named, Step};
use crate::natural::Natural;

#[derive(Serialize)]
pub struct Netlist<'a> {
    nets: Vec<Net<'a>>,
}

#[derive(Serialize)]
struct Net<'a> {
    board: Natural<'a>,
    net: Natural<'a>,
    pins: Vec<Pin<'a>>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord, Serialize)]
struct Pin<'a> {
    designator: Natural<'a>,
    pin: Natural<'a>,
    pin_name: &'a str,
    x_mm: Fixed,
    y_mm: Fixed,
    side: &'static str,
}

impl<'a> Netlist<'a> {
    pub fn of(subject: &Subject<'a>) -> Self {
        let mut nets: Vec<_> = subject.design.steps.iter().flat_map(|step| nets_of(subject, step)).collect();
        for net in &mut nets {
            net.pins.sort();
        }
        nets.sort_by_key(|net| (net.board, net.net));
        Self { nets }
    }
}

fn nets_of<'a>(subject: &Subject<'a>, step: &Step) -> Vec<Net<'a>> {
    let (design, board) = (subject.design, subject.name(Named::Step, step.name));
    let mut nets: Vec<_> =
        step.nets.iter().map(|net| Net { board, net: subject.name(Named::Net, net.name), pins: Vec::new() }).collect();
    for component in step.components.iter() {
        for (pin, defined) in component.pins.iter().zip(&design.packages[component.package].pins) {
            let Some(net) = pin.net else { continue };
            let (x_mm, y_mm) = Fixed::point(design, pin.at);
            nets[net.index()].pins.push(Pin {
                designator: subject.name(Named::Part, component.ref_des),
                pin: subject.name(Named::Pin, defined.number),
                pin_name: subject.names.of(Named::Pin, defined.name),
                x_mm,
                y_mm,
                side: side_of(component, Facing::Up),
            });
        }
    }
    nets
}

impl Sheet for Netlist<'_> {
    const COLUMNS: &'static [&'static str] = &["board", "net", "designator", "pin", "pin_name", "x_mm", "y_mm", "side"];

    fn rows(&self) -> impl Iterator<Item = Vec<Cell>> {
        self.nets.iter().flat_map(|net| {
            let pins = net.pins.iter().map(|pin| {
                [
                    Cell::text(pin.designator.0),
                    Cell::text(pin.pin.0),
                    Cell::text(pin.pin_name),
                    Cell::number(pin.x_mm),
                    Cell::number(pin.y_mm),
                    Cell::text(pin.side),
                ]
            });
            let rows = pins.chain(net.pins.is_empty().then(Default::default));
            rows.map(|pin| [Cell::text(net.board.0), Cell::text(net.net.0)].into_iter().chain(pin).collect())
        })
    }
}
