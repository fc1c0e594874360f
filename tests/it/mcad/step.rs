//! Measures a STEP file from the standard's definitions alone, sharing no code with the writer.

use std::collections::{BTreeMap, HashMap};
use std::f64::consts::TAU;

type Vector = [f64; 3];

/// One solid, where its occurrences put it.
#[derive(Debug, Default)]
pub struct Solid {
    /// The names of the occurrences that lead to it, joined by `/`.
    pub path: String,
    pub product: String,
    pub volume: f64,
    /// Around its vertices: the least x, y and z, then the greatest.
    pub bounds: [f64; 6],
    pub colour: [u8; 3],
}

/// Each entity instance's text, by its number.
pub struct File(BTreeMap<u64, String>);

fn cross(a: Vector, b: Vector) -> Vector {
    [(1, 2), (2, 0), (0, 1)].map(|(m, n)| a[m] * b[n] - a[n] * b[m])
}

impl File {
    pub fn new(text: &str) -> Self {
        assert!(text.starts_with("ISO-10303-21;\nHEADER;\n") && text.ends_with("ENDSEC;\nEND-ISO-10303-21;\n"));
        let instances = text.split(";\n").filter_map(|statement| statement.strip_prefix('#')?.split_once('='));
        Self(instances.map(|(number, rest)| (number.parse().unwrap(), rest.replace('\n', ""))).collect())
    }

    pub fn all<'a>(&'a self, kind: &'a str) -> impl Iterator<Item = u64> + 'a {
        self.0.keys().copied().filter(move |&id| self.kind(id) == kind)
    }

    fn kind(&self, id: u64) -> &str {
        self.0[&id].split('(').next().unwrap()
    }

    /// Its strings. The tests' names hold no apostrophe.
    fn texts(&self, id: u64) -> Vec<&str> {
        self.0[&id].split('\'').skip(1).step_by(2).collect()
    }

    /// Its values other than strings, with the lists flattened.
    fn words(&self, id: u64) -> impl Iterator<Item = &str> {
        self.0[&id].split('\'').step_by(2).flat_map(|part| part.split(['(', ')', ',']))
    }

    fn refs(&self, id: u64) -> Vec<u64> {
        self.words(id).filter_map(|word| word.strip_prefix('#')?.parse().ok()).collect()
    }

    fn vector(&self, id: u64) -> Vector {
        let reals: Vec<f64> = self.words(id).filter_map(|word| word.parse().ok()).collect();
        reals.try_into().unwrap()
    }

    fn is_true(&self, id: u64) -> bool {
        self.0[&id].ends_with(".T.)")
    }

    /// The origin, z axis and x axis.
    fn axes(&self, id: u64) -> [Vector; 3] {
        [0, 1, 2].map(|n| self.vector(self.refs(id)[n]))
    }

    /// For each instance of a kind, what its first reference leads from.
    fn by_first(&self, kind: &str) -> HashMap<u64, u64> {
        self.all(kind).map(|id| (self.refs(id)[0], id)).collect()
    }

    pub fn solids(&self) -> Vec<Solid> {
        let (shapes, representations) =
            (self.by_first("PRODUCT_DEFINITION_SHAPE"), self.by_first("SHAPE_DEFINITION_REPRESENTATION"));
        let styles: HashMap<_, _> = self.all("STYLED_ITEM").map(|id| (self.refs(id)[1], id)).collect();
        // The styles that hold in one occurrence, by that occurrence's representation.
        let by_context = self.all("OVER_RIDING_STYLED_ITEM").map(|id| (self.refs(self.refs(id)[0])[1], id));
        let overrides: HashMap<_, _> = by_context.collect();
        let mut children: HashMap<u64, Vec<(u64, u64)>> = HashMap::new();
        for placed in self.all("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION").map(|id| self.refs(id)) {
            let (usage, motion) = (self.refs(placed[1])[0], self.refs(self.refs(placed[0])[2]));
            assert_eq!(self.axes(motion[0]), [[0.0; 3], [0.0, 0.0, 1.0], [1.0, 0.0, 0.0]]);
            children.entry(self.refs(usage)[0]).or_default().push((usage, motion[1]));
        }
        let used: Vec<_> = children.values().flatten().map(|&(usage, _)| self.refs(usage)[1]).collect();
        let roots: Vec<_> = self.all("PRODUCT_DEFINITION").filter(|id| !used.contains(id)).collect();
        assert_eq!(roots.len(), 1);

        let (mut solids, mut pending) = (Vec::new(), vec![(roots[0], Vec::new(), Vec::new(), None)]);
        while let Some((definition, names, motions, style)) = pending.pop() {
            let product = self.texts(self.refs(self.refs(definition)[0])[0])[1];
            let items = self.refs(self.refs(representations[&shapes[&definition]])[1]);
            for item in items.into_iter().filter(|&item| self.kind(item).contains("BREP")) {
                let (path, colour) = (names.join("/"), self.colour(style.unwrap_or(styles[&item])));
                solids.push(Solid { path, product: product.to_owned(), colour, ..self.solid(item, &motions) });
            }
            for &(usage, axes) in children.get(&definition).into_iter().flatten().rev() {
                let names = [&names[..], &[self.texts(usage)[1]]].concat();
                let style = representations.get(&shapes[&usage]).map(|&id| overrides[&self.refs(id)[1]]);
                pending.push((self.refs(usage)[1], names, [&[self.axes(axes)], &motions[..]].concat(), style));
            }
        }
        solids
    }

    fn colour(&self, mut id: u64) -> [u8; 3] {
        while self.kind(id) != "COLOUR_RGB" {
            id = self.refs(id)[0];
        }
        self.vector(id).map(|share| (share * 255.0).round() as u8)
    }

    fn solid(&self, id: u64, motions: &[[Vector; 3]]) -> Solid {
        let shells = self.refs(id);
        let (mut volume, vertices) = self.shell(shells[0]);
        for &void in &shells[1..] {
            assert!(!self.is_true(void));
            volume -= self.shell(self.refs(void)[0]).0;
        }
        let far = f64::INFINITY;
        let mut bounds = [far, far, far, -far, -far, -far];
        for mut p in vertices {
            for &[origin, z, x] in motions {
                p = [0, 1, 2].map(|n| origin[n] + p[0] * x[n] + p[1] * cross(z, x)[n] + p[2] * z[n]);
            }
            bounds = std::array::from_fn(|n| [f64::min, f64::max][n / 3](bounds[n], (p[n % 3] * 1e4).round() / 1e4));
        }
        Solid { volume, bounds, ..Solid::default() }
    }

    /// Its volume and vertices. Asserts that it is closed, and that its faces point out of it.
    fn shell(&self, id: u64) -> (f64, Vec<Vector>) {
        let (mut volume, mut vertices, mut senses) = (0.0, Vec::new(), HashMap::<u64, Vec<bool>>::new());
        for face in self.refs(id) {
            let mut bounds = self.refs(face);
            let (surface, mut area) = (bounds.pop().unwrap(), 0.0);
            for bound in bounds {
                let uses = self.refs(self.refs(bound)[0]);
                let ends = |used: u64| {
                    let ends = self.refs(self.refs(used)[0]);
                    if self.is_true(used) { [ends[0], ends[1]] } else { [ends[1], ends[0]] }
                };
                for (&used, &next) in uses.iter().zip(uses.iter().cycle().skip(1)) {
                    assert_eq!(ends(used)[1], ends(next)[0], "a gap in a loop");
                    let (edge, agrees) = (self.refs(used)[0], self.is_true(used) == self.is_true(bound));
                    senses.entry(edge).or_default().push(agrees);
                    area += self.swept(edge) * if agrees { 1.0 } else { -1.0 };
                    vertices.push(self.vector(self.refs(ends(used)[0])[0]));
                }
            }
            // By the divergence theorem for the field (0, 0, z), to which upright faces add nothing.
            let [origin, normal, _] = self.axes(self.refs(surface)[0]);
            if self.kind(surface) == "PLANE" && normal[2] != 0.0 {
                assert_eq!(area * normal[2] > 0.0, self.is_true(face), "the face is not to the loop's left");
                volume += origin[2] * area;
            }
        }
        assert!(senses.values().all(|uses| matches!(uses[..], [a, b] if a != b)), "each edge is used once each way");
        assert!(volume > 0.0, "inside out");
        (volume, vertices)
    }

    /// The area that a line from the origin sweeps along an edge, seen from above.
    fn swept(&self, edge: u64) -> f64 {
        let parts = self.refs(edge);
        let [from, to] = [0, 1].map(|n| self.vector(self.refs(parts[n])[0]));
        let triangle = cross(from, to)[2] / 2.0;
        if self.kind(parts[2]) == "LINE" {
            return triangle;
        }
        let [centre, axis, _] = self.axes(self.refs(parts[2])[0]);
        let radius: f64 = self.words(parts[2]).find_map(|word| word.parse().ok()).unwrap();
        let [start, end] = [from, to].map(|p| {
            let (x, y) = (p[0] - centre[0], p[1] - centre[1]);
            assert!((x.hypot(y) - radius).abs() < 1e-7 && p[2] == centre[2], "a vertex is off its circle");
            y.atan2(x)
        });
        assert!(axis == [0.0, 0.0, 1.0] && self.is_true(edge));
        let sweep = (end - start).rem_euclid(TAU);
        triangle + radius * radius * (sweep - sweep.sin()) / 2.0
    }
}
