//! How the parameters of each entity type that we interpret are laid out (IGES 4).

use std::ops::Range;

use super::{Entity, Kind, Parameter, Pointer, form};

/// Why an entity's parameters do not fit its type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Misfit {
    /// The parameter at this index counts more than the record holds, or less than nothing.
    Count(usize),
    /// The parameter at this index is a string and should not be.
    String(usize),
}

/// One column of an attribute table.
#[derive(Clone, Debug)]
pub struct Attribute {
    /// Its number in the table's attribute list.
    pub number: i32,
    /// The type of its values, numbered as in Generic Data.
    pub value_type: i32,
    pub count: usize,
    /// The parameters that hold its values, in the forms that have them.
    pub parameters: Range<usize>,
}

impl<'a> Entity<'a> {
    /// Of an Attribute Table Definition: its columns.
    pub fn attributes(self) -> impl Iterator<Item = Attribute> + 'a {
        let mut next = 4;
        (0..self.count(3)).map(move |_| {
            let (at, count) = (next, self.real_or(next + 2, 1.0) as u32 as usize);
            // Form 1 has the values in line, and form 2 a pointer after each.
            next = at + 3 + count * self.form.clamp(0, 2) as usize;
            Attribute { number: self.integer(at), value_type: self.integer(at + 1), count, parameters: at + 3..next }
        })
    }

    /// Of Copious Data: the index of the first point's X, and how many parameters a point has.
    pub fn tuples(self) -> (usize, usize) {
        match self.integer(1) {
            1 => (4, 2),
            2 => (3, 3),
            _ => (3, 6),
        }
    }

    /// Whether it is known where the type's own parameters end and the additional pointers begin.
    pub fn is_laid_out(self) -> bool {
        matches!(self.own_parameters(), Ok(Some(_)))
    }

    /// How many parameters come before the additional pointers, if the type is one that we know.
    pub(super) fn layout(self) -> Result<Option<usize>, Misfit> {
        let Some(own) = self.own_parameters()? else { return Ok(None) };
        let misplaced = |&index: &usize| self.cell(index).is_string() && !self.takes_string(index);
        if let Some(index) = (1..=own.min(self.written())).find(misplaced) {
            return Err(Misfit::String(index));
        }
        let associativities = self.counted(own + 1, 1)?;
        self.counted(own + 2 + associativities, 1)?;
        Ok(Some(own))
    }

    /// The parameters in a list of entries of `size`, whose count is at `index`. A record may stop
    /// short inside the last entry, which leaves the rest of it defaulted.
    fn counted(self, index: usize, size: usize) -> Result<usize, Misfit> {
        match usize::try_from(self.integer(index)) {
            Ok(0) => Ok(0),
            Ok(count) if index + (count - 1) * size < self.written() => Ok(count * size),
            _ => Err(Misfit::Count(index)),
        }
    }

    /// `total`, if the record holds that many parameters; else the count at `index` is at fault.
    fn whole(self, total: usize, index: usize) -> Result<usize, Misfit> {
        if total <= self.written() { Ok(total) } else { Err(Misfit::Count(index)) }
    }

    fn own_parameters(self) -> Result<Option<usize>, Misfit> {
        let list = |index| self.counted(index, 1);
        Ok(Some(match (self.kind, self.form) {
            (Kind::ARC, _) => 7,
            (Kind::COMPOSITE_CURVE, _) => 1 + list(1)?,
            (Kind::CONIC, _) => 11,
            (Kind::COPIOUS_DATA, _) => {
                let (first, size) = self.tuples();
                self.whole(first - 1 + self.counted(2, size)?, 2)?
            }
            (Kind::PLANE, _) => 9,
            (Kind::LINE | Kind::FLASH, _) => 6,
            (Kind::SPLINE, _) => self.whole(5 + self.counted(4, 13)?, 4)? + 12,
            (Kind::POINT, _) => 4,
            (Kind::MATRIX, _) => 12,
            (Kind::B_SPLINE, _) => self.whole(14 + list(2)? + self.counted(1, 5)?, 1)? + 3,
            (Kind::CONNECT_POINT, _) => 14,
            (Kind::NOTE, _) => 1 + self.counted(1, 12)?,
            (Kind::SECTIONED_AREA, _) => 8 + list(8)?,
            (Kind::SUBFIGURE_DEFINITION, _) => 3 + list(3)?,
            (Kind::TEXT_TEMPLATE, _) => 10,
            (Kind::NETWORK_DEFINITION, _) => 7 + list(3)? + list(7 + list(3)?)?,
            (Kind::TABLE_DEFINITION, _) => {
                self.counted(3, 3)?;
                self.whole(self.attributes().last().map_or(3, |last| last.parameters.end - 2), 3)? + 1
            }
            (Kind::ASSOCIATIVITY, form::FLOW) => {
                (2..8).try_for_each(|class| list(class).map(drop))?;
                self.whole(self.flow_class_start(8) - 2, 4)? + 1
            }
            (Kind::ASSOCIATIVITY, form::FILE_INDEX) => 1 + self.counted(1, 2)?,
            (Kind::ASSOCIATIVITY, group) if form::GROUPS.contains(&group) => 1 + list(1)?,
            (Kind::DRAWING, _) => list(1).and(list(self.annotation_index()))? + self.annotation_index(),
            // Senders miscount these two, whose lists have counts of their own.
            (Kind::PROPERTY, form::GENERIC_DATA) => 3 + self.counted(3, 2)?,
            (Kind::PROPERTY, form::LEVEL_MAP) => 2 + self.counted(2, 4)?,
            (Kind::PROPERTY, form::DEFINITION_LEVELS) => 1 + list(1)?,
            (Kind::PROPERTY, _) if self.integer(1) < 0 || self.count(1) > self.written() + MOST_DEFAULTED => {
                return Err(Misfit::Count(1));
            }
            (Kind::PROPERTY, _) => 1 + self.count(1),
            (Kind::SUBFIGURE_INSTANCE, 0) => 5,
            (Kind::RECTANGULAR_ARRAY, _) => 12 + list(11)?,
            (Kind::CIRCULAR_ARRAY, _) => 10 + list(9)?,
            (Kind::EXTERNAL_REFERENCE, 1 | 3) => 1,
            (Kind::EXTERNAL_REFERENCE, _) => 2,
            (Kind::NETWORK_INSTANCE, 0) => 11 + list(11)?,
            (Kind::SUBFIGURE_INSTANCE, form::MODIFIED) => return Ok(self.modified_instance(5)),
            (Kind::NETWORK_INSTANCE, form::MODIFIED) => return Ok(self.modified_instance(11 + list(11)?)),
            _ => return Ok(None),
        }))
    }

    /// A modified instance has the `shared` parameters of form 0, and a pointer to what was modified. IGES
    /// never adopted the form, so the layout is taken to be the one that accounts for the whole record.
    fn modified_instance(self, shared: usize) -> Option<usize> {
        let count_of_properties = |own: usize| own + 2 + self.count(own + 1);
        let ends_in_properties = |own: usize| {
            let index = count_of_properties(own);
            index + self.count(index) == self.written()
        };
        let has_none = |own: usize| self.written() <= own || count_of_properties(own) == self.written() + 1;
        let layouts = [shared + 1, shared];
        layouts.into_iter().find(|&own| ends_in_properties(own)).or(layouts.into_iter().find(|&own| has_none(own)))
    }

    /// For a type whose layout is not known: the same entity, if its record ends as one with properties does.
    /// `is_property` says whether a pointer leads to one.
    pub fn with_inferred_layout(self, is_property: impl Fn(Pointer) -> bool) -> Option<Self> {
        let last = self.written();
        let leads_to_property = |&index: &usize| is_property(self.pointer_at(index));
        let most = (1..=last).rev().take_while(leads_to_property).count();
        // A count may happen to be the number of a property too, so the longest list that fits is taken.
        let properties = (1..=most).rev().find(|&count| count < last && self.count(last - count) == count)?;
        let before = last - properties - 1;
        let is_count = |count: usize| self.parameter(before - count) == Parameter::Integer(count as i32);
        let associativities = (0..before).find(|&count| is_count(count))?;
        Some(self.with_own_count(before - associativities - 1))
    }

    fn takes_string(self, index: usize) -> bool {
        match self.kind {
            Kind::CONNECT_POINT => matches!(index, 7 | 9),
            Kind::NOTE => index % 12 == 1 && index > 1,
            Kind::SUBFIGURE_DEFINITION => index == 2,
            Kind::NETWORK_DEFINITION => index == 2 || index == 5 + self.count(3),
            Kind::NETWORK_INSTANCE => index == 9,
            Kind::ASSOCIATIVITY if self.form == form::FLOW => {
                (self.flow_class_start(5)..self.flow_class_start(6)).contains(&index)
            }
            Kind::ASSOCIATIVITY => self.form == form::FILE_INDEX,
            Kind::PROPERTY => {
                use form::*;
                !matches!(
                    self.form,
                    DEFINITION_LEVELS | REGION_RESTRICTION | LINE_WIDENING | DRILLED_HOLE | LEP_DRILLED_HOLE
                )
            }
            Kind::TABLE_DEFINITION | Kind::EXTERNAL_REFERENCE => true,
            _ => false,
        }
    }
}

/// Values that a property may leave off its end.
const MOST_DEFAULTED: usize = 16;
