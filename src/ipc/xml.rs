//! A typed view of each element, and the enumerations, generated from `schema/`.
#![allow(dead_code, reason = "the whole vocabulary is generated, whatever the mapping reads of it")]
#![allow(clippy::enum_variant_names, clippy::wrong_self_convention, reason = "the names are the standard's")]

use std::ops::Deref;

use super::{Attr, Element, Tag};
use crate::names::Name;

/// An [`Element`] whose tag is known.
pub trait View<'a>: Copy {
    const TAG: Tag;

    fn wrap(element: Element<'a>) -> Self;
}

macro_rules! view {
    ($name:ident) => {
        #[derive(Clone, Copy)]
        pub struct $name<'a>(Element<'a>);

        impl<'a> View<'a> for $name<'a> {
            const TAG: Tag = Tag::$name;

            fn wrap(element: Element<'a>) -> Self {
                Self(element)
            }
        }

        impl<'a> Deref for $name<'a> {
            type Target = Element<'a>;

            fn deref(&self) -> &Element<'a> {
                &self.0
            }
        }
    };
}

macro_rules! enumeration {
    ($name:ident { $($variant:ident $word:literal)* }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name {
            $($variant,)*
        }

        impl $name {
            /// Reads the word in any letter case, and in any other spelling that leaves no doubt.
            pub fn parse(word: &str) -> Option<Self> {
                Some([$(Self::$variant),*][super::words::meant(word, &[$($word),*])?])
            }

            pub fn as_str(self) -> &'static str {
                match self { $(Self::$variant => $word,)* }
            }
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/views.rs"));
