//! Looks shapes and styles up, and moves them to the dictionary that can hold them.

use rustc_hash::FxHashMap;

use super::shapes::{is_shape, is_standard};
use super::{Conformer, Node};
use crate::geometry::Unit;
use crate::ipc::{Attr, Tag};
use crate::limits;
use crate::names::{Name, Scope};
use crate::warning::WarningKind;

/// The dictionaries that hold lengths.
const MEASURED: [Tag; 5] = [
    Tag::DictionaryStandard,
    Tag::DictionaryUser,
    Tag::DictionaryFont,
    Tag::DictionaryLineDesc,
    Tag::DictionaryFillDesc,
];

pub fn is_dictionary(tag: Tag) -> bool {
    MEASURED.contains(&tag) || matches!(tag, Tag::DictionaryColor | Tag::DictionaryFirmware)
}

#[derive(Default)]
pub struct Dictionaries {
    /// Each style, and each user entry of one shape, by its tag and id, with its unit in millimetres.
    entries: FxHashMap<(Tag, Name), (Node, f64)>,
    standard_ids: Scope,
    /// For a user shape, the standard entry that draws the same, if there can be one.
    promoted: FxHashMap<Name, Option<Name>>,
    /// For a standard entry that went to the user dictionary, its id there.
    demoted: FxHashMap<Name, Name>,
    /// New entries for the standard dictionary, with their units.
    added: Vec<(Node, f64)>,
}

impl Dictionaries {
    /// Points the references within an element to the entries that have moved.
    pub fn follow_demoted(&self, node: &mut Node) {
        if self.demoted.is_empty() {
            return;
        }
        node.visit_mut(&mut |node| {
            if node.tag == Tag::StandardPrimitiveRef
                && let Some(&id) = node.name(Attr::Id).and_then(|id| self.demoted.get(&id))
            {
                *node = Node::new(Tag::UserPrimitiveRef, node.position).with(Attr::Id, id);
            }
        });
    }

    /// The style that a reference names, in this unit.
    pub fn style(&self, reference: &Node, unit: f64) -> Option<Node> {
        let tag = if reference.tag == Tag::LineDescRef { Tag::EntryLineDesc } else { Tag::EntryFillDesc };
        let (entry, own_unit) = self.entries.get(&(tag, reference.name(Attr::Id)?))?;
        let mut style = entry.children.first()?.clone();
        style.convert(*own_unit, unit);
        Some(style)
    }
}

/// Whether an entry could ever stand in place of a reference to it.
fn may_be_inlined(node: &Node) -> bool {
    match (node.tag, &node.children[..]) {
        (Tag::EntryUser | Tag::UserSpecial, [only]) => may_be_inlined(only),
        (tag, _) => matches!(tag, Tag::EntryLineDesc | Tag::EntryFillDesc | Tag::UserPrimitiveRef) || is_standard(tag),
    }
}

fn ids(content: &Node, dictionary: Tag) -> impl Iterator<Item = Name> {
    content.all(dictionary).flat_map(|dictionary| &dictionary.children).filter_map(|entry| entry.name(Attr::Id))
}

impl Conformer<'_> {
    /// The unit that a dictionary or header states, in millimetres.
    pub(super) fn unit(&self, node: &Node) -> f64 {
        let units = [("INCH", Unit::Inch), ("MICRON", Unit::Micron)];
        units.into_iter().find(|(word, _)| self.says(node, Attr::Units, word)).map_or(1.0, |(_, unit)| unit.mm())
    }

    pub(super) fn board_unit(&self, root: &Node) -> f64 {
        root.child(Tag::Ecad).and_then(|ecad| ecad.child(Tag::CadHeader)).map_or(1.0, |header| self.unit(header))
    }

    /// A dictionary that states no unit is in the board's, and a board that states none in the first dictionary's.
    pub(super) fn state_units(&mut self, root: &mut Node) {
        let of_board = root.child(Tag::Ecad).and_then(|ecad| ecad.child(Tag::CadHeader)?.get(Attr::Units));
        let of_dictionary = || root.child(Tag::Content)?.children.iter().find_map(|child| child.get(Attr::Units));
        let Some(units) = of_board.or_else(of_dictionary) else { return };
        for header in root.all_mut(Tag::Ecad).filter(|_| of_board.is_none()).map(|ecad| ecad.ensure(Tag::CadHeader)) {
            self.warn_attribute(WarningKind::Supplied, header, Attr::Units, "");
            header.set(Attr::Units, units);
        }
        for dictionary in root.all_mut(Tag::Content).flat_map(|content| &mut content.children) {
            if MEASURED.contains(&dictionary.tag) && dictionary.get(Attr::Units).is_none() {
                self.warn_attribute(WarningKind::Supplied, dictionary, Attr::Units, "");
                dictionary.set(Attr::Units, units);
            }
        }
    }

    pub(super) fn read_dictionaries(&mut self, root: &mut Node) -> Dictionaries {
        let mut dictionaries = Dictionaries { demoted: self.demote_entries(root), ..Dictionaries::default() };
        dictionaries.follow_demoted(root);
        let content = root.ensure(Tag::Content);
        dictionaries.standard_ids = Scope::reserving(ids(content, Tag::DictionaryStandard));
        for dictionary in &content.children {
            for entry in &dictionary.children {
                let key = (entry.tag, entry.name(Attr::Id).unwrap_or_default());
                dictionaries.entries.remove(&key);
                if may_be_inlined(entry) {
                    dictionaries.entries.insert(key, (entry.clone(), self.unit(dictionary)));
                }
            }
        }
        dictionaries
    }

    /// Moves standard entries that hold anything but one standard primitive to the user dictionary. Gives their new ids.
    fn demote_entries(&mut self, root: &mut Node) -> FxHashMap<Name, Name> {
        let is_misfiled = |entry: &Node| {
            let shapes: Vec<_> = entry.children.iter().map(|child| child.tag).filter(|&tag| is_shape(tag)).collect();
            shapes.len() > 1 || shapes.iter().any(|&tag| !is_standard(tag) || tag == Tag::StandardPrimitiveRef)
        };
        let content = root.ensure(Tag::Content);
        let mut scope = Scope::reserving(ids(content, Tag::DictionaryUser));
        let mut moved = FxHashMap::default();
        let Some(standard) = content.child_mut(Tag::DictionaryStandard) else { return moved };
        let unit = self.unit(standard);
        for mut entry in std::mem::take(&mut standard.children) {
            // Of two entries with one id, references mean the later.
            let old = entry.name(Attr::Id).unwrap_or_default();
            if is_misfiled(&entry) {
                let new = scope.claim(&mut self.names, old, "shape");
                moved.insert(old, new);
                entry.tag = Tag::EntryUser;
                self.file_entry(content, Tag::DictionaryUser, entry.with(Attr::Id, new), unit);
            } else {
                moved.remove(&old);
                content.ensure(Tag::DictionaryStandard).children.push(entry);
            }
        }
        moved
    }

    fn file_entry(&mut self, content: &mut Node, dictionary: Tag, mut entry: Node, unit: f64) {
        let dictionary = content.ensure(dictionary);
        dictionary.set_if_absent(Attr::Units, self.text("MILLIMETER"));
        entry.convert(unit, self.unit(dictionary));
        dictionary.children.push(entry);
    }

    /// Files the entries that [`Self::standard_form`] made.
    pub(super) fn file_promoted(&mut self, root: &mut Node, dictionaries: &mut Dictionaries) {
        for (mut entry, unit) in std::mem::take(&mut dictionaries.added) {
            self.settle(&mut entry, unit, None, dictionaries);
            self.file_entry(root.ensure(Tag::Content), Tag::DictionaryStandard, entry, unit);
        }
    }

    /// The one standard shape that draws the same as this shape, if there is one.
    pub(super) fn standard_form(
        &mut self,
        shape: &Node,
        dictionaries: &mut Dictionaries,
        depth: usize,
    ) -> Option<Node> {
        match (shape.tag, &shape.children[..]) {
            (tag, _) if is_standard(tag) => Some(shape.clone()),
            _ if depth >= limits::DEPTH => None,
            (Tag::UserSpecial | Tag::EntryUser, [only]) => self.standard_form(only, dictionaries, depth + 1),
            (Tag::UserPrimitiveRef, _) => {
                let id = self.promote(shape.name(Attr::Id)?, dictionaries, depth)?;
                Some(Node::new(Tag::StandardPrimitiveRef, shape.position).with(Attr::Id, id))
            }
            _ => None,
        }
    }

    fn promote(&mut self, user: Name, dictionaries: &mut Dictionaries, depth: usize) -> Option<Name> {
        if let Some(&known) = dictionaries.promoted.get(&user) {
            return known;
        }
        dictionaries.promoted.insert(user, None);
        let (entry, unit) = dictionaries.entries.get(&(Tag::EntryUser, user))?.clone();
        let mut shape = self.standard_form(&entry, dictionaries, depth + 1)?;
        let id = if shape.tag == Tag::StandardPrimitiveRef {
            shape.name(Attr::Id)?
        } else {
            let id = dictionaries.standard_ids.claim(&mut self.names, user, "shape");
            shape.wrap(Tag::EntryStandard);
            dictionaries.added.push((shape.with(Attr::Id, id), unit));
            id
        };
        dictionaries.promoted.insert(user, Some(id));
        Some(id)
    }
}
