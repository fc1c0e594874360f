//! Measures an IGES file from the standard's definitions alone, sharing no code with the writer.

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::TAU;

type Vector = [f64; 3];
type Matrix = [f64; 12];
const IDENTITY: Matrix = [1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0];
/// Straight pieces in an arc: enough to measure a half circle's area to a part in ten million.
const PIECES: u32 = 4096;

#[derive(Debug, Default)]
pub struct Entity {
    pub kind: i64,
    pub form: i64,
    pub level: i64,
    pub color: i64,
    matrix: i64,
    independent: bool,
    /// From the type number on. The tests' names hold no delimiters.
    fields: Vec<String>,
}

impl Entity {
    pub fn real(&self, index: usize) -> f64 {
        self.fields[index].replace('D', "E").parse().unwrap()
    }

    pub fn int(&self, index: usize) -> usize {
        self.fields[index].parse().unwrap()
    }

    pub fn text(&self, index: usize) -> &str {
        self.fields[index].split_once('H').unwrap().1
    }

    fn vector(&self, index: usize) -> Vector {
        [0, 1, 2].map(|n| self.real(index + n))
    }
}

pub struct File(Vec<Entity>);

#[derive(Debug, Default)]
pub struct Solid {
    /// The names of the instances that lead to it, or its own if there are none.
    pub name: String,
    pub volume: f64,
    /// How many holes go through it, by the Euler-Poincaré formula.
    pub genus: usize,
    /// One for each cylindrical face.
    pub radii: Vec<f64>,
    pub planes: usize,
    pub voids: usize,
    pub shortest_edge: f64,
    pub bounds: [f64; 6],
}

fn minus(a: Vector, b: Vector) -> Vector {
    [0, 1, 2].map(|n| a[n] - b[n])
}

fn dot(a: Vector, b: Vector) -> f64 {
    (0..3).map(|n| a[n] * b[n]).sum()
}

fn cross(a: Vector, b: Vector) -> Vector {
    [(1, 2), (2, 0), (0, 1)].map(|(m, n)| a[m] * b[n] - a[n] * b[m])
}

fn distance(a: Vector, b: Vector) -> f64 {
    dot(minus(a, b), minus(a, b)).sqrt()
}

fn moved(m: &Matrix, p: Vector) -> Vector {
    [0, 4, 8].map(|row| dot([m[row], m[row + 1], m[row + 2]], p) + m[row + 3])
}

/// Appends a curve that must start where the chain ends.
fn extend(chain: &mut Vec<Vector>, curve: Vec<Vector>) {
    assert!(chain.last().is_none_or(|&end| distance(end, curve[0]) < 1e-7), "a gap at {:?}", curve[0]);
    chain.extend(curve);
}

/// The area that a closed chain winds round, seen from above.
fn area(chain: &[Vector]) -> f64 {
    assert!(distance(chain[0], chain[chain.len() - 1]) < 1e-7, "open at {:?}", chain[0]);
    chain.windows(2).map(|p| cross(p[0], p[1])[2] / 2.0).sum()
}

impl File {
    pub fn new(bytes: &[u8]) -> Self {
        let text = std::str::from_utf8(bytes).unwrap();
        let section = |letter| text.lines().filter(move |line| &line[72..73] == letter);
        let field = |line: &str, n: usize| line[8 * n..8 * n + 8].trim().parse::<i64>().unwrap();
        let (directory, parameters): (Vec<_>, Vec<_>) = (section("D").collect(), section("P").collect());
        let entity = |lines: &[&str]| {
            let own = &parameters[field(lines[0], 1) as usize - 1..][..field(lines[1], 3) as usize];
            let record: String = own.iter().map(|line| line[..64].trim_end()).collect();
            Entity {
                kind: field(lines[0], 0),
                form: field(lines[1], 4),
                level: field(lines[0], 4),
                color: field(lines[1], 2),
                matrix: field(lines[0], 6),
                independent: &lines[0][66..68] == "00",
                fields: record.trim_end_matches(';').split(',').map(str::to_owned).collect(),
            }
        };
        Self(directory.chunks(2).map(entity).collect())
    }

    pub fn at(&self, pointer: usize) -> &Entity {
        &self.0[pointer / 2]
    }

    fn child(&self, parent: &Entity, index: usize) -> &Entity {
        self.at(parent.int(index))
    }

    pub fn all(&self, kind: i64) -> impl Iterator<Item = &Entity> {
        self.0.iter().filter(move |entity| entity.kind == kind)
    }

    /// The Level Function property with this description.
    pub fn level(&self, name: &str) -> i64 {
        self.all(406).find(|property| property.form == 3 && property.text(3) == name).unwrap().level
    }

    pub fn shapes_on(&self, name: &str) -> Vec<&Entity> {
        let level = self.level(name);
        self.0.iter().filter(|entity| entity.independent && entity.level == level && entity.kind != 406).collect()
    }

    fn matrix(&self, entity: &Entity) -> Matrix {
        if entity.matrix == 0 {
            return IDENTITY;
        }
        let m: Matrix = std::array::from_fn(|n| self.at(entity.matrix as usize).real(n + 1));
        let [x, y, z] = [0, 4, 8].map(|row| [m[row], m[row + 1], m[row + 2]]);
        assert!((dot(cross(x, y), z) - 1.0).abs() < 1e-12, "not a rotation: {m:?}");
        m
    }

    pub fn points(&self, curve: &Entity) -> Vec<Vector> {
        let mut points = Vec::new();
        match curve.kind {
            110 => points = vec![curve.vector(1), curve.vector(4)],
            106 => {
                points.extend((0..curve.int(2)).map(|n| [curve.real(4 + 2 * n), curve.real(5 + 2 * n), curve.real(3)]))
            }
            102 => (0..curve.int(1)).for_each(|n| extend(&mut points, self.points(self.child(curve, 2 + n)))),
            100 => {
                let [centre, start, end] = [2, 4, 6].map(|n| [curve.real(n), curve.real(n + 1), curve.real(1)]);
                let radius = distance(start, centre);
                assert!((radius - distance(end, centre)).abs() < 1e-7, "two radii: {curve:?}");
                let [from, to] = [start, end].map(|p| (p[1] - centre[1]).atan2(p[0] - centre[0]));
                let sweep = if start == end { TAU } else { (to - from).rem_euclid(TAU) };
                let angles = (0..=PIECES).map(|n| from + sweep * f64::from(n) / f64::from(PIECES));
                points.extend(angles.map(|a| [centre[0] + radius * a.cos(), centre[1] + radius * a.sin(), centre[2]]));
            }
            kind => panic!("{kind} is no curve"),
        }
        let matrix = self.matrix(curve);
        points.into_iter().map(|p| moved(&matrix, p)).collect()
    }

    pub fn enclosed(&self, curve: &Entity) -> f64 {
        area(&self.points(curve))
    }

    /// The area of each trimmed surface on a level.
    pub fn areas(&self, level: &str) -> Vec<f64> {
        let bound = |face, n| self.enclosed(self.child(self.child(face, 4 + n), 4));
        let faces = self.shapes_on(level).into_iter().filter(|entity| entity.kind == 144);
        let mut areas: Vec<f64> = faces.map(|face| (0..=face.int(3)).map(|n| bound(face, n)).sum()).collect();
        areas.sort_by(f64::total_cmp);
        areas
    }

    pub fn solids(&self) -> Vec<Solid> {
        let mut solids = Vec::new();
        for top in self.0.iter().filter(|entity| entity.independent && matches!(entity.kind, 186 | 408)) {
            self.collect(top, &[], &[], &mut solids);
        }
        solids
    }

    fn collect(&self, entity: &Entity, names: &[&str], outer: &[Matrix], solids: &mut Vec<Solid>) {
        let name = self.child(entity, entity.fields.len() - 1).text(2);
        if entity.kind == 186 {
            let name = if names.is_empty() { name.to_owned() } else { names.join("/") };
            let mut solid = Solid { name, voids: entity.int(3), ..self.shell(self.child(entity, 1), outer) };
            for n in 0..solid.voids {
                let void = self.shell(self.child(entity, 4 + 2 * n), outer).volume;
                assert!(void < 0.0 && entity.int(5 + 2 * n) == 1, "a void's faces point into it");
                solid.volume += void;
            }
            return solids.push(solid);
        }
        assert_eq!((entity.vector(2), entity.real(5)), ([0.0; 3], 1.0));
        let (definition, matrices) = (self.child(entity, 1), [&[self.matrix(entity)], outer].concat());
        for n in 0..definition.int(3) {
            self.collect(self.child(definition, 4 + n), &[names, &[name]].concat(), &matrices, solids);
        }
    }

    /// Asserts that the shell is closed and oriented, and that its edges lie on its faces.
    fn shell(&self, shell: &Entity, matrices: &[Matrix]) -> Solid {
        let far = f64::INFINITY;
        let mut solid = Solid { shortest_edge: far, bounds: [far, far, far, -far, -far, -far], ..Solid::default() };
        let (mut senses, mut loops) = (BTreeMap::<usize, Vec<bool>>::new(), 0);
        for n in 0..shell.int(1) {
            let (face, outward) = (self.child(shell, 2 + 2 * n), shell.int(3 + 2 * n) == 1);
            let surface = self.child(face, 1);
            if surface.kind == 192 {
                solid.radii.push(surface.real(3))
            } else {
                solid.planes += 1
            }
            for (index, edge_loop) in (0..face.int(2)).map(|n| self.child(face, 4 + n)).enumerate() {
                let mut chain = Vec::new();
                for field in (0..edge_loop.int(1)).map(|n| 3 + 5 * n) {
                    let (edge, agrees) = (edge_loop.int(field + 1), edge_loop.int(field + 2) == 1);
                    senses.entry(edge).or_default().push(agrees == outward);
                    let points = self.edge(self.child(edge_loop, field), edge, agrees);
                    solid.shortest_edge = solid.shortest_edge.min(distance(points[0], points[points.len() - 1]));
                    extend(&mut chain, points);
                }
                assert_eq!(self.turn_on(surface, &chain) > 0.0, index == 0, "the face is not to the loop's left");
                // By the divergence theorem for the field (0, 0, z), to which upright faces add nothing.
                solid.volume += chain[0][2] * area(&chain) * if outward { 1.0 } else { -1.0 };
                for p in chain.into_iter().map(|p| matrices.iter().fold(p, |p, matrix| moved(matrix, p))) {
                    solid.bounds = std::array::from_fn(|n| [f64::min, f64::max][n / 3](solid.bounds[n], p[n % 3]));
                }
                loops += 1;
            }
        }
        assert!(senses.values().all(|uses| matches!(uses[..], [a, b] if a != b)), "each edge is used once each way");
        let edges = self.child(self.child(self.child(shell, 2), 4), 3);
        let vertices: BTreeSet<_> =
            senses.keys().flat_map(|edge| [edges.int(5 * edge - 1), edges.int(5 * edge + 1)]).collect();
        let (vertices, faces) = (vertices.len(), shell.int(1));
        solid.genus = (2 + senses.len() + loops - vertices - 2 * faces) / 2;
        solid.bounds = solid.bounds.map(|v| (v * 1e4).round() / 1e4);
        solid.radii.sort_by(f64::total_cmp);
        solid
    }

    fn edge(&self, list: &Entity, edge: usize, agrees: bool) -> Vec<Vector> {
        let field = 5 * edge - 3;
        let mut points = self.points(self.child(list, field));
        let vertex = |n| self.child(list, field + n).vector(3 * list.int(field + n + 1) - 1);
        assert!(distance(points[0], vertex(1)) + distance(points[points.len() - 1], vertex(3)) < 1e-7);
        if !agrees {
            points.reverse();
        }
        points
    }

    /// Asserts that the chain lies on the surface. Positive if it runs counter-clockwise about its normal.
    fn turn_on(&self, surface: &Entity, chain: &[Vector]) -> f64 {
        let [origin, axis] = [1, 2].map(|n| self.child(surface, n).vector(1));
        let relative = |p| minus(p, origin);
        let off = |p| match surface.kind {
            190 => dot(relative(p), axis),
            _ => distance(cross(relative(p), axis), [0.0; 3]) - surface.real(3),
        };
        assert!(chain.iter().all(|&p| off(p).abs() < 1e-7), "an edge is off its surface");
        let weight = |p| if surface.kind == 190 { 1.0 } else { -dot(relative(p), axis) };
        chain.windows(2).map(|p| weight(p[0]) * dot(cross(relative(p[0]), relative(p[1])), axis)).sum()
    }
}
