//! Small files from other systems, with values worked out from the standards.
//!
//! Entities are numbered 1, 3, 5 and so on down each text. Whatever a test decodes must also come
//! back unchanged from being encoded.

mod boards;
mod cases;
mod drawings;
mod guards;
mod habits;
mod hybrid;
mod objects;
mod spellings;

use std::path::Path as FilePath;

use crate::error::Result;
use crate::geometry::{Path, Placement, Point};
use crate::lep::encode::tests::assert_survives;
use crate::lep::{Design, Item, PropertySet, Shape, Step, Value};
use crate::testing::iges::file;
use crate::warning::{WarningKind, Warnings};

const MAP: &str = "form=24 | 406,17,4,1,3HTOP,1,8HSignal_T,2,3HGND,2,8HGROUND_2,3,3HBOT,3,8HSignal_B,9,4HEDGE,0,17HSubstrate_Outline;";

fn try_text(text: &str, folder: Option<&FilePath>) -> Result<(Design, Vec<WarningKind>)> {
    let mut warnings = Warnings::default();
    let design = super::decode(&crate::iges::read(text.as_bytes(), &mut warnings)?, folder, &mut warnings)?;
    assert_survives(&design);
    Ok((design, warnings.as_slice().iter().map(|warning| warning.kind).collect()))
}

#[track_caller]
fn warned(entities: &str, expected: &[WarningKind]) -> Design {
    let (design, warnings) = try_text(&file(entities), None).unwrap();
    assert_eq!(warnings, expected);
    design
}

#[track_caller]
fn decoded(entities: &str) -> Design {
    warned(entities, &[])
}

fn only_step(design: &Design) -> &Step {
    assert_eq!(design.steps.len(), 1);
    design.steps.first().unwrap()
}

fn point(x: f64, y: f64) -> Point {
    Point::new(x, y)
}

fn level_name<'a>(design: &'a Design, item: &Item) -> &'a str {
    &design.names[design.levels[item.level.unwrap()].name]
}

/// Each shape that the last step shows, in its place, with the name of its level.
fn drawn(design: &Design) -> Vec<(Shape, &str)> {
    let mut shapes = Vec::new();
    design.draw_step(design.steps.last().unwrap(), &mut |drawn| {
        shapes.push((drawn.shape.placed(drawn.placement), &design.names[design.levels[drawn.level.unwrap()].name]));
    });
    shapes
}

fn paths(design: &Design) -> Vec<Path> {
    let path = |(shape, _)| if let Shape::Curve(path, _) = shape { path } else { panic!("{shape:?}") };
    drawn(design).into_iter().map(path).collect()
}

fn points(design: &Design) -> Vec<(f64, f64)> {
    let at = |(shape, _)| if let Shape::Point(at) = shape { (at.x, at.y) } else { panic!("{shape:?}") };
    drawn(design).into_iter().map(at).collect()
}

/// Properties as `name(value, ...)`.
fn spelled(design: &Design, set: PropertySet) -> Vec<String> {
    fn spell(design: &Design, value: Value) -> String {
        match value {
            Value::String(text) => design.names[text].to_owned(),
            Value::Pointer(id) => {
                let property = design.properties.get(id);
                let values: Vec<_> = property.values.iter().map(|&value| spell(design, value)).collect();
                format!("{}({})", &design.names[property.name], values.join(", "))
            }
            other => format!("{other:?}"),
        }
    }
    design.properties.members(set).iter().map(|&id| spell(design, Value::Pointer(id))).collect()
}
