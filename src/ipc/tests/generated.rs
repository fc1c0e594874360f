//! Documents generated from the rules of all revisions at once, with values that are often wrong.

use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRng};

use super::*;
use crate::ipc::revision::Edition;
use crate::ipc::{Revision, compare, conform, validate};
use crate::names::Names;

const EDITIONS: [Edition; 5] = [Edition::Iec, Edition::A, Edition::B, Edition::B1, Edition::C];
const NUMBERS: [&str; 8] = ["0", "1", "2", "0.125", "-3", "359.999", "720", "1e-7"];
const TEXTS: [&str; 12] = ["", "a", "b", "a b", "a:b:c", ":", "1", "TRUE", "null", "100%", "Ω/#", "2024-01-02"];

fn pick<T: Copy>(rng: &mut TestRng, items: &[T]) -> T {
    items[rng.next_u32() as usize % items.len()]
}

fn element(tag: Tag, depth: usize, rng: &mut TestRng) -> String {
    let rules: Vec<_> = EDITIONS.iter().filter_map(|edition| edition.rule(tag)).collect();
    let (rule, names) = (pick(rng, &rules), Names::default());
    let mut xml = format!("<{}", tag.name(&names));
    for attribute in rule.attributes {
        let values = match (attribute.words, pick(rng, &[0, 1, 2, 3, 4])) {
            (_, 0) => continue,
            _ if attribute.of.is_geometry() => &NUMBERS[..],
            (_, 1) => &TEXTS,
            _ if attribute.of.is_number() => &NUMBERS,
            ([], _) => &TEXTS,
            (words, _) => words,
        };
        xml += &format!(" {}='{}'", attribute.attr.name(&names), pick(rng, values));
    }
    xml += ">";
    for place in rule.places.iter().filter(|_| depth < 10) {
        let counts: &[u8] = if place.least > 0 { &[0, 1, 1, 1, 1, 1, 1, 2] } else { &[0, 0, 1, 1, 2] };
        for _ in 0..pick(rng, counts) {
            let child = pick(rng, place.tags);
            xml += &element(child, depth + 1, rng);
        }
    }
    format!("{xml}</{}>\n", tag.name(&names))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, rng_seed: RngSeed::Fixed(2581), ..ProptestConfig::default() })]

    #[test]
    fn any_document_conforms(xml in Just(()).prop_perturb(|(), mut rng| element(Tag::Ipc2581, 0, &mut rng))) {
        let document = parsed(&xml);
        prop_assert_eq!(compare(&document, &parsed(written(&document))), []);
        for revision in [Revision::C, Revision::B, Revision::Iec] {
            let conformed = parsed(written(&conform(document.clone(), revision, &mut Warnings::default())));
            prop_assert_eq!(validate(&conformed), []);
        }
    }
}
