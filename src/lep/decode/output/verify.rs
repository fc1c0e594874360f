//! Holds a decoded design to [`crate::limits`], so that its users can expand it without care.

use crate::error::{Error, ErrorKind, Result};
use crate::geometry::{Path, Placement, Point};
use crate::lep::fields::{Access, COMPONENT_FIELDS, Field, PACKAGE_FIELDS};
use crate::lep::{Design, FlashForm, Item, Shape, Step};
use crate::limits;
use crate::warning::Position;

/// How much a definition shows, and through how many others.
#[derive(Clone, Copy, Debug, Default)]
struct Size {
    shapes: u64,
    depth: usize,
}

impl Size {
    const ONE: Self = Self { shapes: 1, depth: 0 };

    /// Adds a member, and fails once the whole is too large.
    #[inline]
    fn add(&mut self, member: Self, position: Position) -> Result<()> {
        *self = Self { shapes: self.shapes + member.shapes.max(1), depth: self.depth.max(member.depth) };
        let message = if self.shapes > limits::EXPANDED_SHAPES {
            format!("its instances expand to more than {} shapes", limits::EXPANDED_SHAPES)
        } else if self.depth > limits::DEPTH {
            format!("subfigures are nested more than {} deep", limits::DEPTH)
        } else {
            return Ok(());
        };
        Err(Error::new(ErrorKind::Limit, position, message))
    }

    fn instanced(self) -> Self {
        Self { depth: self.depth + 1, ..self }
    }
}

fn fits(length: f64) -> bool {
    length.abs() <= limits::COORDINATE
}

fn point_fits(point: Point) -> bool {
    fits(point.x) && fits(point.y)
}

fn placement_fits(placement: Placement) -> bool {
    point_fits(placement.at) && fits(placement.rotation)
}

fn path_fits(path: &Path) -> bool {
    path.points.iter().all(|&point| point_fits(point)) && path.bends.iter().all(|bend| point_fits(bend.centre))
}

fn fields_fit<T>(fields: &[Field<T>], owner: &T) -> bool {
    fields.iter().all(|field| match field.access {
        Access::Length(get, _) => get(owner).is_none_or(fits),
        Access::Point(get, _) => get(owner).is_none_or(point_fits),
        _ => true,
    })
}

fn shape_fits(shape: &Shape) -> bool {
    match shape {
        Shape::Point(point) => point_fits(*point),
        Shape::Curve(path, stroke) => path_fits(path) && stroke.is_none_or(|stroke| fits(stroke.width)),
        Shape::Area(area) => path_fits(&area.outer) && area.islands.iter().all(path_fits),
        Shape::Flash(flash) => {
            let (FlashForm::Circle { diameter: a @ b }
            | FlashForm::Rectangle { width: a, height: b }
            | FlashForm::Donut { outer: a, inner: b }
            | FlashForm::Canoe { length: a, width: b }) = flash.form;
            point_fits(flash.at) && [a, b, flash.rotation].into_iter().all(fits)
        }
        Shape::Text(text) => placement_fits(text.placement) && point_fits(text.size),
        Shape::Figure(instance) => placement_fits(instance.placement),
    }
}

#[inline]
fn require(fits: bool, position: Position) -> Result<()> {
    let too_large = || format!("a coordinate or size is larger than {:e}", limits::COORDINATE);
    if fits { Ok(()) } else { Err(Error::new(ErrorKind::Limit, position, too_large())) }
}

/// The size of each definition so far, by its index.
#[derive(Default)]
struct Sizes {
    figures: Vec<Size>,
    padstacks: Vec<Size>,
    packages: Vec<Size>,
    steps: Vec<Size>,
}

impl Sizes {
    fn of_items(&self, items: &[Item]) -> Result<Size> {
        let mut size = Size::default();
        for item in items {
            require(shape_fits(&item.shape), item.position)?;
            let shown = match item.shape {
                Shape::Figure(instance) => self.figures[instance.figure.index()].instanced(),
                _ => Size::ONE,
            };
            size.add(shown, item.position)?;
        }
        Ok(size)
    }

    /// Its depth is that of its repeats alone.
    fn of_step(&self, step: &Step) -> Result<Size> {
        let mut size = self.of_items(&step.items)?;
        for site in step.sites.iter() {
            require(placement_fits(site.placement), site.position)?;
            size.add(self.padstacks[site.padstack.index()], site.position)?;
        }
        for part in step.components.iter() {
            let pins_fit = part.pins.iter().all(|pin| point_fits(pin.at));
            require(pins_fit && placement_fits(part.placement) && fields_fit(COMPONENT_FIELDS, part), part.position)?;
            size.add(self.packages[part.package.index()], part.position)?;
        }
        size.depth = 0;
        for repeat in &step.repeats {
            require(placement_fits(repeat.placement), step.position)?;
            size.add(self.steps[repeat.step.index()].instanced(), step.position)?;
        }
        Ok(size)
    }
}

pub fn verify(design: &Design) -> Result<()> {
    // Nothing shows the file as a whole, but its users go through every package and every step.
    let (mut sizes, mut packages, mut steps) = (Sizes::default(), Size::default(), Size::default());
    for figure in design.figures.iter() {
        sizes.figures.push(sizes.of_items(&figure.items)?);
    }
    for padstack in design.padstacks.iter() {
        require(padstack.holes.iter().all(|hole| point_fits(hole.at) && fits(hole.diameter)), Position::File)?;
        let lands = sizes.of_items(&padstack.lands)?;
        sizes.padstacks.push(Size { shapes: lands.shapes + padstack.holes.len() as u64, ..lands });
    }
    for package in design.packages.iter() {
        let pins_fit = package.pins.iter().all(|pin| point_fits(pin.at))
            && package.sites.iter().all(|own| placement_fits(own.site.placement));
        require(pins_fit && fields_fit(PACKAGE_FIELDS, package), package.position)?;
        let size = sizes.of_items(&package.items)?;
        packages.add(size, package.position)?;
        sizes.packages.push(size);
    }
    for step in design.steps.iter() {
        sizes.steps.push(sizes.of_step(step)?);
    }
    for id in design.top_steps() {
        steps.add(sizes.steps[id.index()], design.steps[id].position)?;
    }
    Ok(())
}
