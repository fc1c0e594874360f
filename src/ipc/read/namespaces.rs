//! Tells the format's own elements from those of other vendors, which may have the same names.

use std::ops::Range;

use memchr::memmem;
use rustc_hash::FxHashSet;

use super::syntax::{self, Raw};

/// What the declarations read so far mean.
#[derive(Default)]
pub struct Namespaces<'a> {
    /// The prefixes that stand for the format's own namespace.
    pub own_prefixes: FxHashSet<String>,
    /// Whatever namespace the root is in is the format's.
    pub of_root: &'a str,
    /// The changes of default namespace that are in force, each with the depth of the element that made it. Another
    /// vendor's is spelled out.
    defaults: Vec<(usize, Option<&'a str>)>,
    /// Whether another vendor's has been the default anywhere.
    pub met_foreign: bool,
    /// How far the file is known to be free of `xmlns`. Nearly every tag ends before that, and need not be searched.
    next_mention: usize,
}

impl<'a> Namespaces<'a> {
    /// No namespace at all is the format's too: Ansys puts `xmlns=""` on every element.
    pub fn is_own(&self, namespace: &str) -> bool {
        let address = namespace.split_once("://").map_or("", |(_, address)| address);
        namespace.is_empty() || namespace == self.of_root || address.starts_with("webstds.ipc.org/2581")
    }

    /// The default namespace, if it is another vendor's.
    #[inline]
    pub fn foreign(&self) -> Option<&'a str> {
        self.defaults.last()?.1
    }

    /// Whether the start tag at `tag` of the file may declare a namespace. Tags must be asked about in order.
    #[inline]
    pub fn may_declare(&mut self, xml: &str, tag: Range<usize>) -> bool {
        // Looking only a little ahead brings into the cache just what the parser needs next.
        const AHEAD: usize = 32 << 10;
        if self.next_mention <= tag.start {
            let ahead = &xml.as_bytes()[tag.start..xml.len().min(tag.end + AHEAD)];
            self.next_mention =
                tag.start + memmem::find(ahead, b"xmlns").unwrap_or(ahead.len().saturating_sub("xmlns".len()));
        }
        self.next_mention < tag.end
    }

    /// Takes note of the default namespace that an element at this depth declares.
    pub fn enter(&mut self, depth: usize, namespace: &'a str) {
        let foreign = Some(namespace).filter(|namespace| !self.is_own(namespace));
        if foreign != self.foreign() {
            self.met_foreign = true;
            self.defaults.push((depth, foreign));
        }
    }

    /// The element at this depth has ended.
    #[inline]
    pub fn leave(&mut self, depth: usize) {
        self.defaults.pop_if(|default| default.0 == depth);
    }

    /// The name without its prefix, if that stands for the format's own namespace.
    #[inline]
    pub fn local<'n>(&self, spelling: &'n str) -> &'n str {
        if self.own_prefixes.is_empty() {
            return spelling;
        }
        spelling.split_once(':').filter(|(prefix, _)| self.own_prefixes.contains(*prefix)).map_or(spelling, |s| s.1)
    }
}

/// The namespace that a start tag's attributes give to a prefix, or to none.
pub fn declared<'a>(mut attributes: &'a str, prefix: &str) -> Option<&'a str> {
    while let Ok(Some(Raw { key, value })) = syntax::next_attribute(&mut attributes) {
        if key.strip_prefix("xmlns").is_some_and(|rest| rest.trim_start_matches(':') == prefix) {
            return Some(value);
        }
    }
    None
}
