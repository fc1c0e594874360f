//! What an object says of its net and its part, and how text is spelled in any attribute.

use std::fmt::{self, Write};

/// Text as one field of an attribute, or as a comment: ASCII, with nothing that ends a field or a command.
pub struct Field<'a>(pub &'a str);

impl fmt::Display for Field<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for character in self.0.chars() {
            match u32::from(character) {
                0x20..0x7f if !matches!(character, '%' | '*' | ',' | '\\') => f.write_char(character)?,
                code @ ..=0xffff => write!(f, "\\u{code:04X}")?,
                code => write!(f, "\\U{code:08X}")?,
            }
        }
        Ok(())
    }
}

/// The fields are in the order by which objects sort.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Attributes<'a> {
    /// Tells the nets and parts of one copy on a panel from those of the others.
    pub prefix: &'a str,
    pub net: Net<'a>,
    pub owner: Owner<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Net<'a> {
    /// The source does not say, so nor does the file.
    Unknown,
    /// A pin that joins nothing.
    Unconnected,
    Named(&'a str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Owner<'a> {
    Board,
    Part(&'a str),
    /// A designator and a pin's number.
    Pin(&'a str, &'a str),
}

impl Attributes<'_> {
    pub const NONE: Self = Self { prefix: "", net: Net::Unknown, owner: Owner::Board };

    /// Writes the commands that change the attributes in force from `before` to these.
    pub fn write_after(self, before: Self, out: &mut String) -> fmt::Result {
        let (prefix, same_copy) = (Field(self.prefix), self.prefix == before.prefix);
        match self.net {
            Net::Named(name) if self.net != before.net || !same_copy => {
                writeln!(out, "%TO.N,{prefix}{}*%", Field(name))?
            }
            Net::Unconnected if self.net != before.net => out.push_str("%TO.N,N/C*%\n"),
            Net::Unknown if self.net != before.net => out.push_str("%TD.N*%\n"),
            _ => {}
        }
        if self.owner == before.owner && same_copy {
            return Ok(());
        }
        match (before.owner, self.owner) {
            (Owner::Part(_), Owner::Board | Owner::Pin(..)) => out.push_str("%TD.C*%\n"),
            (Owner::Pin(..), Owner::Board | Owner::Part(_)) => out.push_str("%TD.P*%\n"),
            _ => {}
        }
        match self.owner {
            Owner::Board => Ok(()),
            Owner::Part(part) => writeln!(out, "%TO.C,{prefix}{}*%", Field(part)),
            Owner::Pin(part, pin) => writeln!(out, "%TO.P,{prefix}{},{}*%", Field(part), Field(pin)),
        }
    }
}
