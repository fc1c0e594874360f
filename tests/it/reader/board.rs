//! The objects of the LEP protocol (IGES Volume 2, 3.3), in millimetres, with panels expanded.

use std::collections::BTreeMap;

use super::drawing::{self, Shown};
use super::{Artwork, Entity, Iges, Point, Transform};

pub struct Board {
    pub file: Iges,
    /// The command's warnings, by id.
    pub warnings: Vec<String>,
}

/// A row of the Level to LEP Layer Map (406/24).
#[derive(Debug)]
pub struct Level {
    pub number: i64,
    pub name: String,
    pub layer: usize,
    pub function: String,
}

#[derive(Debug, PartialEq, PartialOrd)]
pub struct Hole {
    pub at: Point,
    pub diameter: f64,
    pub plated: bool,
    pub span: (usize, usize),
}

pub struct Part<'a> {
    pub name: String,
    pub entity: &'a Entity,
    /// From the package to the board.
    pub placement: Transform,
    pub pins: Vec<Pin<'a>>,
}

pub struct Pin<'a> {
    pub number: String,
    pub at: Point,
    pub entity: &'a Entity,
    pointer: usize,
}

/// A curve or flash that has a certain tag.
pub struct Tagged {
    pub level: i64,
    pub values: Vec<String>,
    pub points: Vec<Point>,
}

impl Tagged {
    pub fn inside(&self) -> Artwork {
        Artwork::polygon(self.points.iter().copied())
    }
}

impl Board {
    fn shown_by<'a>(&'a self, entities: impl Iterator<Item = &'a Entity>) -> Vec<Shown<'a>> {
        let mut found = Vec::new();
        entities.for_each(|entity| {
            drawing::expand(&self.file, entity, None, Transform::scale(self.file.millimetres()), &mut found)
        });
        found
    }

    /// Everything placed, starting from the instances that no definition lists.
    fn shown(&self) -> Vec<Shown<'_>> {
        let listed: Vec<_> = self.file.all(308).chain(self.file.all(320)).flat_map(|(_, e)| e.list(3)).collect();
        let instances = self.file.all(408).chain(self.file.all(420));
        self.shown_by(instances.filter(|(number, _)| !listed.contains(number)).map(|(_, entity)| entity))
    }

    fn material<'a>(&self, name: &str, shown: impl Iterator<Item = &'a Shown<'a>>) -> Artwork {
        let pieces = shown.flat_map(|shown| drawing::material(&self.file, shown.entity).moved(shown.outer).pieces);
        Artwork { name: name.to_owned(), pieces: pieces.collect() }
    }

    pub fn levels(&self) -> Vec<Level> {
        let (_, map) = self.file.all(406).find(|(_, property)| property.form == 24).expect("a layer map");
        let row = |at| Level {
            number: map.integer(at) as i64,
            name: map.text(at + 1),
            layer: map.integer(at + 2),
            function: map.text(at + 3),
        };
        (0..map.integer(2)).map(|n| row(3 + 4 * n)).collect()
    }

    pub fn level(&self, name: &str) -> Level {
        let found = self.levels().into_iter().find(|level| level.name == name);
        found.unwrap_or_else(|| panic!("no level {name:?} in {:?}", self.levels()))
    }

    /// Where a layer has material.
    pub fn layer(&self, name: &str) -> Artwork {
        let number = self.level(name).number;
        let on_layer = |shown: &&Shown| match shown.level {
            ..0 => self.file[shown.level.unsigned_abs() as usize].list(1).contains(&(number as usize)),
            level => level == number,
        };
        self.material(name, self.shown().iter().filter(on_layer))
    }

    pub fn parts(&self) -> Vec<Part<'_>> {
        let is_part = |entity: &Entity| self.file.tag(entity, "component_instance_side").is_some();
        let parts = self.shown().into_iter().filter(|shown| is_part(shown.entity));
        let parts = parts.map(|Shown { entity, outer, .. }| {
            let (name, pins) = match entity.kind {
                420 => (entity.text(9), entity.list(11)),
                _ => (self.file.properties(entity, 15)[0].text(2), Vec::new()),
            };
            let pins = pins.into_iter().map(|pointer| {
                let entity = &self.file[pointer];
                Pin { number: entity.text(7), at: outer.apply(drawing::point(entity, 1)), entity, pointer }
            });
            let placement = drawing::transform(&self.file, entity).then(outer);
            Part { name, entity, placement, pins: pins.collect() }
        });
        parts.collect()
    }

    pub fn part(&self, name: &str) -> Part<'_> {
        self.parts().into_iter().find(|part| part.name == name).unwrap_or_else(|| panic!("no part {name:?}"))
    }

    pub fn pin(&self, part: &str, number: &str) -> Pin<'_> {
        let found = self.part(part).pins.into_iter().find(|pin| pin.number == number);
        found.unwrap_or_else(|| panic!("{part} has no pin {number:?}"))
    }

    /// The lands, on every level, of the padstack that a pin points to.
    pub fn lands(&self, pin: &Pin) -> Artwork {
        let padstack = self.file.entities.get(&pin.entity.integer(4));
        self.material(&format!("the lands of pin {}", pin.number), self.shown_by(padstack.into_iter()).iter())
    }

    /// Each flow's name, links and joins.
    fn flows(&self) -> impl Iterator<Item = (String, Vec<usize>, Vec<usize>)> {
        self.file.all(402).filter(|(_, flow)| flow.form == 18).map(|(_, flow)| {
            let links = 10 + flow.integer(2);
            let joins = links + flow.integer(3);
            let names = joins + flow.integer(4);
            let pointers = |range: std::ops::Range<usize>| range.map(|n| flow.integer(n)).collect();
            (flow.text(names), pointers(links..joins), pointers(joins..names))
        })
    }

    /// Each net's members in order, as in `R1.2 R2.1 via`.
    pub fn nets(&self) -> BTreeMap<String, String> {
        let mut names = BTreeMap::new();
        for part in self.parts() {
            names.extend(part.pins.iter().map(|pin| (pin.pointer, format!("{}.{}", part.name, pin.number))));
        }
        let vias = self.file.all(132).filter(|(_, point)| self.file.tag(point, "standalone_via").is_some());
        names.extend(vias.map(|(number, _)| (number, "via".to_owned())));
        let members = |links: Vec<usize>| {
            let mut members: Vec<_> = links.iter().map(|link| names[link].as_str()).collect();
            members.sort_unstable();
            members.join(" ")
        };
        self.flows().map(|(name, links, _)| (name, members(links))).collect()
    }

    /// The copper, on every level, that a net lists as joins.
    pub fn joins(&self, net: &str) -> Artwork {
        let joins = self.flows().filter(|flow| flow.0 == net).flat_map(|flow| flow.2);
        // A flow lists an area's curve, to which the fill points.
        let fill = |join| self.file.all(230).map(|(_, fill)| fill).find(|fill| fill.integer(1) == join);
        self.material(net, self.shown_by(joins.map(|join| fill(join).unwrap_or(&self.file[join]))).iter())
    }

    /// From left to right, rounded to the micrometre.
    pub fn holes(&self) -> Vec<Hole> {
        let round = |length: f64| (length * 1000.0).round() / 1000.0;
        let mut holes = Vec::new();
        for Shown { entity, outer, .. } in self.shown() {
            for drill in self.file.properties(entity, 6) {
                let (x, y) = drawing::transform(&self.file, entity).then(outer).apply(drawing::point(entity, 1));
                holes.push(Hole {
                    at: (round(x), round(y)),
                    diameter: round(drill.real(3) * self.file.millimetres()),
                    plated: drill.integer(4) == 1,
                    span: (drill.integer(5), drill.integer(6)),
                });
            }
        }
        holes.sort_by(|a, b| a.partial_cmp(b).unwrap());
        holes
    }

    pub fn tagged(&self, tag: &str) -> Vec<Tagged> {
        let curves = self.shown().into_iter().filter(|shown| matches!(shown.entity.kind, 100 | 102 | 106 | 110 | 125));
        let tagged = curves.filter_map(|Shown { entity, level, outer }| {
            let values = self.file.tag(entity, tag)?;
            let points = drawing::outline(&self.file, entity).into_iter().map(|at| outer.apply(at)).collect();
            Some(Tagged { level, values, points })
        });
        tagged.collect()
    }

    /// Inside the outlines of boards and panels, taken even-odd.
    pub fn profile(&self) -> Artwork {
        let mut levels = self.levels();
        levels.retain(|level| matches!(level.function.as_str(), "Substrate_Outline" | "Panel_Outline"));
        let mut curves = self.tagged("lep_physical_outline");
        curves.retain(|curve| levels.iter().any(|level| level.number == curve.level));
        let rings = curves.into_iter().map(|curve| curve.points).collect();
        Artwork { name: "the profile".to_owned(), pieces: vec![rings] }
    }

    /// Each General Note's string, and its box.
    pub fn notes(&self) -> Vec<(String, Artwork)> {
        let notes = self.shown().into_iter().filter(|shown| shown.entity.kind == 212);
        let notes = notes.map(|Shown { entity, outer, .. }| {
            let (width, height) = drawing::point(entity, 3);
            let start = Transform::place(drawing::point(entity, 10), entity.real(7).to_degrees(), false);
            let frame = Artwork::polygon([(0.0, 0.0), (width, 0.0), (width, height), (0.0, height)]);
            (entity.text(13), frame.moved(start.then(drawing::transform(&self.file, entity)).then(outer)))
        });
        notes.collect()
    }
}
