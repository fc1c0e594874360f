//! The number of the assembly that each step is, which LEP wants on its definition (3.3.2.12).

use rustc_hash::{FxHashMap, FxHashSet};

use super::notes::{Key, PREFIX, Record, attribute, find_record};
use crate::ipc::{Attr, Tag};
use crate::lep::{Design, Step, Value};

/// What the note of a BomHeader says.
struct Header<'a> {
    assembly: &'a str,
    /// The steps that it names: by key, or by a name that is none of the file's.
    steps: Vec<Value>,
}

/// For each step, what its BOM's header calls the assembly. A header that names no step is for every
/// board that has parts.
///
/// This reads the notes themselves, since making the whole catalog would slow every conversion. Only
/// a choice among assembly variants needs that.
pub fn assembly_numbers(design: &Design) -> Vec<Option<&str>> {
    // The assemblies of each step, by its key, and those of no step in particular.
    let mut variants = FxHashMap::<Option<Key>, Vec<&str>>::default();
    for Header { assembly, steps } in headers(design) {
        if steps.is_empty() {
            variants.entry(None).or_default().push(assembly);
        }
        for step in steps {
            if let Value::Integer(key) = step {
                variants.entry(Some(key)).or_default().push(assembly);
            }
        }
    }
    let mut chosen = FxHashSet::default();
    if variants.values().any(|assemblies| assemblies.iter().any(|&other| other != assemblies[0])) {
        let boms = super::catalog(design).boms.into_iter();
        chosen.extend(boms.filter(|bom| bom.chosen).map(|bom| bom.assembly.trim().to_owned()));
    }
    let mut numbers = FxHashMap::default();
    for (key, assemblies) in variants {
        numbers.insert(key, assemblies.iter().copied().find(|&one| chosen.contains(one)).unwrap_or(assemblies[0]));
    }
    let key = design.names.find(Record::Key.spelling());
    let number = |step: &Step| {
        let Some(&[Value::Integer(key)]) = find_record(design, step.properties, key) else { return None };
        numbers.get(&Some(key)).or(numbers.get(&None).filter(|_| !step.components.is_empty())).copied()
    };
    design.steps.iter().map(number).collect()
}

fn headers(design: &Design) -> Vec<Header<'_>> {
    let Design { names, properties, .. } = design;
    let [header, step_ref] =
        [Tag::BomHeader, Tag::StepRef].map(|tag| names.find(&format!("{PREFIX}{}", tag.name(names))));
    let [assembly, name, step] = [Attr::Assembly, Attr::Name, Attr::StepRef].map(|attr| names.find(attr.name(names)));
    let mut headers = Vec::new();
    for note in properties.ids().map(|id| properties.get(id)).filter(|note| Some(note.name) == header) {
        let mut steps = Vec::from_iter(attribute(note.values, step));
        for value in note.values {
            if let &Value::Pointer(child) = value
                && Some(properties.get(child).name) == step_ref
            {
                steps.extend(attribute(properties.get(child).values, name));
            }
        }
        if let Some(Value::String(text)) = attribute(note.values, assembly)
            && !names[text].trim().is_empty()
        {
            headers.push(Header { assembly: names[text].trim(), steps });
        }
    }
    headers
}
