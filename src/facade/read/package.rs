//! The packages that parts are placed from.

use super::{Outline, length_mm, point_mm, stated};
use crate::facade::Board;
use crate::geometry::Placement;
use crate::lep::{self, Design, Role};

/// A package, in its own coordinates and as seen on the top side.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Package<'a> {
    /// What the source calls it. Variants of one package share a name.
    pub name: &'a str,
    /// Its type as the source gives it, such as `SOIC`.
    pub kind: Option<&'a str>,
    /// Its height, if the source gives one above zero.
    pub height_mm: Option<f64>,
    /// The outline of its body.
    pub body: Outline,
    /// Its pins.
    pub pins: Vec<PackagePin<'a>>,
}

/// A pin of a [`Package`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PackagePin<'a> {
    /// Its number, such as `1` or `A7`. Numbers can repeat.
    pub number: &'a str,
    /// Its name, such as `VCC`, if it has one.
    pub name: Option<&'a str>,
    /// Its place.
    pub at_mm: [f64; 2],
}

impl Board {
    /// The packages, whether or not any part is placed from them.
    pub fn packages(&self) -> impl Iterator<Item = Package<'_>> {
        let design = &self.design;
        let pin = |pin: &lep::PackagePin| PackagePin {
            number: &design.names[pin.number],
            name: stated(&design.names[pin.name]),
            at_mm: point_mm(design, pin.at),
        };
        design.packages.iter().map(move |package| Package {
            name: &design.names[package.std_name],
            kind: stated(&design.names[package.kind]),
            height_mm: height_mm(design, package.height),
            body: body(design, package, Placement::IDENTITY),
            pins: package.pins.iter().map(pin).collect(),
        })
    }
}

/// Exporters write zero for a height that they do not know.
pub fn height_mm(design: &Design, height: Option<f64>) -> Option<f64> {
    height.map(|height| length_mm(design, height)).filter(|&mm| mm > 0.0)
}

pub fn body(design: &Design, package: &lep::Package, placement: Placement) -> Outline {
    let mut curves = Vec::new();
    design.draw_items(&package.items, Placement::IDENTITY, &mut |drawn| {
        if drawn.role == Role::BodyOutline {
            curves.extend(drawn.shape.boundary().map(|curve| curve.placed(drawn.placement)));
        }
    });
    Outline::placed(design, &curves, placement)
}
