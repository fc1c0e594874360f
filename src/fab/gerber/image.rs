//! Gathers the objects of one file, and writes them in an order that depends only on what they are.

use std::fmt::{self, Write};
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::aperture::Template;
use super::attributes::{Attributes, Field};
use super::pen::Pen;
use crate::error::Result;
use crate::fab::archive::{Identity, Member};

/// The format keeps lower numbers for itself.
const FIRST_APERTURE: usize = 10;

/// What a file says of itself.
pub struct Header {
    pub identity: Identity,
    pub description: String,
    pub panel: bool,
}

/// In the order of the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// A region that clears its islands. These come first and in the order of their numbers, so that they clear
    /// nothing else.
    Pour(u32),
    Region,
    Draw,
    Flash,
}

/// An aperture and its function. A region has only the function.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Tool {
    template: Option<Template>,
    function: &'static str,
}

#[derive(Clone, Copy, Debug)]
pub struct ToolId(usize);

struct Object<'a> {
    kind: Kind,
    tool: usize,
    attributes: Attributes<'a>,
    commands: Range<usize>,
}

#[derive(Default)]
pub struct Image<'a> {
    tools: FxHashMap<Tool, ToolId>,
    objects: Vec<Object<'a>>,
    commands: String,
}

impl<'a> Image<'a> {
    /// `function` is the value of `.AperFunction`, or empty for none.
    pub fn tool(&mut self, function: &'static str, template: Option<Template>) -> ToolId {
        let next = ToolId(self.tools.len());
        *self.tools.entry(Tool { template, function }).or_insert(next)
    }

    /// Adds an object, unless it lies beyond the format's reach: then the answer is false.
    pub fn add(&mut self, kind: Kind, tool: ToolId, attributes: Attributes<'a>, draw: impl FnOnce(&mut Pen)) -> bool {
        let start = self.commands.len();
        let mut pen = Pen::new(&mut self.commands);
        draw(&mut pen);
        let in_reach = pen.in_reach;
        if !in_reach {
            self.commands.truncate(start);
        } else if self.commands.len() > start {
            self.objects.push(Object { kind, tool: tool.0, attributes, commands: start..self.commands.len() });
        }
        in_reach
    }

    pub fn is_empty(&self) -> bool {
        self.objects.is_empty()
    }

    pub fn into_member(self, name: String, header: &Header) -> Result<Member> {
        let description = format!("{}{}", header.description, if self.is_empty() { " (empty)" } else { "" });
        let text = self.into_text(header).map_err(std::io::Error::other)?;
        Member::new(name, description, Some(header.identity.clone()), text.as_bytes())
    }

    fn into_text(mut self, header: &Header) -> Result<String, fmt::Error> {
        let tools = self.sort();
        let mut out = String::with_capacity(self.commands.len() + self.commands.len() / 4);
        write_header(header, &mut out)?;
        // Apertures sort after the tools of regions, which have no number.
        let regions = tools.iter().take_while(|tool| tool.template.is_none()).count();
        let mut function = "";
        for (tool, number) in tools[regions..].iter().zip(FIRST_APERTURE..) {
            change_function(&mut function, tool.function, &mut out)?;
            if let Some(template) = &tool.template {
                template.define(number, &mut out)?;
            }
        }
        let (mut attributes, mut aperture) = (Attributes::NONE, None);
        for object in &self.objects {
            match object.tool.checked_sub(regions) {
                // A region takes the function that is in force, as an aperture does where it is defined.
                None => change_function(&mut function, tools[object.tool].function, &mut out)?,
                Some(index) if aperture.replace(index) != Some(index) => writeln!(out, "D{}*", FIRST_APERTURE + index)?,
                Some(_) => {}
            }
            object.attributes.write_after(attributes, &mut out)?;
            attributes = object.attributes;
            out.push_str(&self.commands[object.commands.clone()]);
        }
        out.push_str("M02*\n");
        Ok(out)
    }

    /// Sorts the objects, and returns the tools that they use, which they now index.
    fn sort(&mut self) -> Vec<Tool> {
        let mut used = vec![false; self.tools.len()];
        for object in &self.objects {
            used[object.tool] = true;
        }
        let mut tools: Vec<_> = self.tools.drain().filter(|(_, id)| used[id.0]).collect();
        tools.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        let mut ranks = vec![0; used.len()];
        for (rank, (_, id)) in tools.iter().enumerate() {
            ranks[id.0] = rank;
        }
        for object in &mut self.objects {
            object.tool = ranks[object.tool];
        }
        let commands = self.commands.as_bytes();
        self.objects.sort_unstable_by(|a, b| {
            let by_meaning = (a.kind, &a.attributes, a.tool).cmp(&(b.kind, &b.attributes, b.tool));
            by_meaning.then_with(|| commands[a.commands.clone()].cmp(&commands[b.commands.clone()]))
        });
        tools.into_iter().map(|(tool, _)| tool).collect()
    }
}

fn write_header(header: &Header, out: &mut String) -> fmt::Result {
    writeln!(out, "%TF.GenerationSoftware,{}*%", crate::fab::SOFTWARE.join(","))?;
    writeln!(out, "%TF.Part,{}*%", if header.panel { "Array" } else { "Single" })?;
    writeln!(out, "%TF.SameCoordinates,Original*%")?;
    writeln!(out, "%TF.FileFunction,{}*%", header.identity.function)?;
    writeln!(out, "%TF.FilePolarity,{}*%", header.identity.polarity())?;
    out.push_str("%FSLAX46Y46*%\n%MOMM*%\n");
    writeln!(out, "G04 {}*", Field(&header.description.replace(", ", " ")))?;
    out.push_str("%LPD*%\nG75*\nG01*\n");
    Ok(())
}

fn change_function(current: &mut &'static str, wanted: &'static str, out: &mut String) -> fmt::Result {
    match std::mem::replace(current, wanted) {
        before if before == wanted => Ok(()),
        _ if wanted.is_empty() => writeln!(out, "%TD.AperFunction*%"),
        _ => writeln!(out, "%TA.AperFunction,{wanted}*%"),
    }
}
