//! The scene as SVG, at true size.

use std::fmt;
use std::io::{BufWriter, Result, Write};

use super::escaped;
use super::scene::{BACKGROUND, LayerId, Scene};
use super::symbol::{Paint, Symbol, line_cap};
use crate::geometry::Placement;

/// A hairline's width as a share of the picture's diagonal.
const HAIRLINE: f64 = 1.0 / 1600.0;

pub fn write(scene: &Scene, title: &str, out: &mut dyn Write) -> Result<()> {
    let out = &mut BufWriter::new(out);
    let frame = scene.frame();
    let (left, top, size) = (frame.min.x.floor(), -frame.max.y.ceil(), frame.size().map(f64::ceil));
    let (mm, shown) = (size.map(|steps| steps / scene.steps_per_mm), scene.shown());
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink""#)?;
    writeln!(out, r#" width="{}mm" height="{}mm" viewBox="{left} {top} {} {}">"#, mm.x, mm.y, size.x, size.y)?;
    writeln!(out, "<title>{}</title>", escaped(title))?;
    writeln!(out, r#"<rect x="{left}" y="{top}" width="{}" height="{}" fill="{BACKGROUND}"/>"#, size.x, size.y)?;

    let mut uses = vec![0_usize; scene.symbols.len()];
    let marks = shown.iter().flat_map(|layer| scene.boards.iter().flat_map(|board| &board.marks[layer.index()]));
    marks.for_each(|mark| uses[mark.symbol.index()] += 1);
    writeln!(out, "<defs>")?;
    for (id, symbol) in scene.symbols.entries().filter(|(id, _)| uses[id.index()] > 1) {
        writeln!(out, r#"<path id="s{}"{}/>"#, id.index(), Drawing(symbol))?;
    }
    writeln!(out, "</defs>")?;

    let hairline = (size.length() * HAIRLINE).ceil();
    writeln!(
        out,
        r#"<g transform="scale(1 -1)" stroke-width="{hairline}" stroke-linecap="round" stroke-linejoin="round">"#
    )?;
    shown.into_iter().try_for_each(|layer| write_layer(scene, layer, &uses, out))?;
    writeln!(out, "</g>\n</svg>")?;
    out.flush()
}

fn write_layer(scene: &Scene, id: LayerId, uses: &[usize], out: &mut impl Write) -> Result<()> {
    let (layer, number) = (&scene.layers[id], id.index());
    writeln!(
        out,
        r#"<g id="layer{number}" fill="{0}" stroke="{0}" opacity="{1}">"#,
        layer.colour, layer.looks[0].opacity
    )?;
    writeln!(out, "<title>{}</title>", escaped(&layer.name))?;
    for (index, board) in scene.boards.iter().enumerate().filter(|(_, board)| !board.marks[number].is_empty()) {
        let Some((&first, others)) = board.copies.split_first() else { continue };
        writeln!(out, r#"<g{}><g id="layer{number}-step{index}">"#, Transform(first))?;
        for mark in &board.marks[number] {
            match uses[mark.symbol.index()] {
                1 => writeln!(out, "<path{}{}/>", Transform(mark.placement), Drawing(&scene.symbols[mark.symbol]))?,
                _ => writeln!(out, r##"<use xlink:href="#s{}"{}/>"##, mark.symbol.index(), Transform(mark.placement))?,
            }
        }
        writeln!(out, "</g></g>")?;
        for &copy in others {
            writeln!(out, r##"<use xlink:href="#layer{number}-step{index}"{}/>"##, Transform(copy))?;
        }
    }
    writeln!(out, "</g>")
}

/// The attributes that draw a symbol in its group's colour.
struct Drawing<'a>(&'a Symbol);

impl fmt::Display for Drawing<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.paint {
            Paint::NonZero => write!(f, r#" stroke="none""#),
            Paint::EvenOdd => write!(f, r#" stroke="none" fill-rule="evenodd""#),
            Paint::Hairline => write!(f, r#" fill="none""#),
            Paint::Stroke { width, end } => {
                write!(f, r#" fill="none" stroke-width="{width}" stroke-linecap="{}""#, line_cap(end))
            }
        }?;
        write!(f, r#" d="{}""#, self.0)
    }
}

/// The attribute that applies a placement.
struct Transform(Placement);

impl fmt::Display for Transform {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Placement { at, rotation, mirror } = self.0;
        write!(f, r#" transform="translate({} {}){}"#, at.x, at.y, if mirror { " scale(-1 1)" } else { "" })?;
        if rotation != 0.0 {
            write!(f, " rotate({rotation})")?;
        }
        f.write_str("\"")
    }
}
