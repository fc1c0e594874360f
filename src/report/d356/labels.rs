//! Fits names into the format's narrow ASCII fields, without ever making two nets one.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::natural::Natural;
use crate::report::layout::Place;
use crate::warning::{Position, WarningKind, Warnings};

/// Columns 4 to 17 of a test record.
const NET_WIDTH: usize = 14;
/// Columns 15 to 72 of an alias record.
const LONG_NET_WIDTH: usize = 58;
const NOT_CONNECTED: &str = "N/C";
const ALIAS: &str = "NNAME";

/// Each copy on a panel has nets of its own.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Net<'a> {
    pub copy: Option<Place<'a>>,
    pub name: Natural<'a>,
}

pub struct NetLabels<'a> {
    labels: BTreeMap<Net<'a>, String>,
    aliases: Vec<(String, String)>,
}

impl<'a> NetLabels<'a> {
    pub fn new<'b>(nets: impl Iterator<Item = &'b Net<'a>>, warnings: &mut Warnings) -> Self
    where
        'a: 'b,
    {
        let mut labels: BTreeMap<_, _> = nets.map(|net| (*net, wanted(net))).collect();
        // Some testers ignore case. Names that need no change have the first claim.
        let mut taken = FxHashSet::from_iter([NOT_CONNECTED.to_owned()]);
        let fits = |name: &str| name == squeezed(name, LONG_NET_WIDTH) && !name.to_uppercase().starts_with(ALIAS);
        let unfit: Vec<_> =
            labels.values_mut().filter(|name| !fits(name) || !taken.insert(name.to_uppercase())).collect();
        let mut serial = 0;
        for name in unfit {
            let mut label = squeezed(name, LONG_NET_WIDTH);
            while label.to_uppercase().starts_with(ALIAS) || !taken.insert(label.to_uppercase()) {
                serial += 1;
                let prefix = format!("{serial}~");
                label = format!("{prefix}{}", squeezed(name, LONG_NET_WIDTH - prefix.len()));
            }
            warnings.add(WarningKind::Renamed, Position::File, format_args!("net {name:?} to {label} in IPC-D-356"));
            *name = label;
        }
        let mut aliases = Vec::new();
        for label in labels.values_mut().filter(|label| label.len() > NET_WIDTH) {
            let alias = format!("{ALIAS}{}", aliases.len() + 1);
            aliases.push((alias.clone(), std::mem::replace(label, alias)));
        }
        Self { labels, aliases }
    }

    /// Each alias, and the long name that it stands for.
    pub fn aliases(&self) -> &[(String, String)] {
        &self.aliases
    }

    pub fn of(&self, net: Option<&Net<'a>>) -> &str {
        net.map_or(NOT_CONNECTED, |net| &self.labels[net])
    }
}

fn wanted(net: &Net) -> String {
    match net.copy {
        Some(Place { board, copy, .. }) => format!("{}#{copy}/{}", squeezed(board.0, LONG_NET_WIDTH), net.name.0),
        None => net.name.0.to_owned(),
    }
}

/// The end of the text, which is where names differ, in printable ASCII without spaces.
fn squeezed(text: &str, width: usize) -> String {
    let excess = text.chars().count().saturating_sub(width);
    text.chars().skip(excess).map(|c| if c.is_ascii_graphic() { c } else { '_' }).collect()
}

/// A name that only labels a record, and so need not stay unique.
pub fn field(name: &str, width: usize, what: &str, warnings: &mut Warnings) -> String {
    let field = squeezed(name, width);
    if field != name {
        warnings.add(WarningKind::Renamed, Position::File, format_args!("{what} {name:?} to {field}"));
    }
    field
}
