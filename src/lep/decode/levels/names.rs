//! The names by which a file says what a level is for.

use super::tagged::level_of;
use crate::lep::decode::source::LayerTag;
use crate::lep::{Function, Side};

/// What a functional level identification such as `Signal_T`, `power_3` or `trace_top` says: a function, and
/// a side or a layer.
pub(super) fn identified(identification: &str) -> Option<(Function, Option<Side>, u32)> {
    let letters = |text: &str| text.replace(['_', '-', ' '], "").to_ascii_lowercase();
    let function = |keyword: &str| match &*letters(keyword) {
        // As IGES 4.79 spells it.
        "compplacement" => Some(Function::ComponentPlacement),
        keyword => Function::ALL.iter().copied().find(|function| letters(function.keyword()) == keyword),
    };
    if let Some(function) = function(identification) {
        return Some((function, None, 0));
    }
    if let Some(level) = LayerTag::parse(identification, 0).map(level_of) {
        return Some((level.function, level.side, level.layer));
    }
    let (keyword, suffix) = identification.trim().rsplit_once('_')?;
    let (side, layer) = match &*suffix.to_ascii_lowercase() {
        "t" | "top" => (Some(Side::Top), 0),
        "b" | "bot" | "bottom" => (Some(Side::Bottom), 0),
        number => (None, number.parse::<u16>().ok()?.into()),
    };
    Some((function(keyword)?, side, layer))
}
