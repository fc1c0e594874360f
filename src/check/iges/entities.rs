//! What IGES asks of geometry, and of the way in which entities refer to each other.

use rustc_hash::FxHashSet;

use crate::check::report::Findings;
use crate::check::rules::Rule;
use crate::check::space::{Space, Spot, is_point};
use crate::iges::{Entity, Hierarchy, Kind, Pointer, Subordinate, Use, form};

/// How far a matrix printed in single precision can be from orthonormal.
const MATRIX_SLACK: f64 = 1e-4;
/// The forms of a group whose members point back to it.
const GROUPS_WITH_BACK_POINTERS: [i16; 2] = [1, 14];

pub fn check(space: Space<'_>, findings: &mut Findings) {
    let entities = space.file.entities().filter(|entity| entity.kind != Kind::NULL);
    let back_pointers =
        entities.clone().flat_map(|entity| entity.associativities().map(move |to| (entity.pointer, to)));
    let back_pointers: FxHashSet<_> = back_pointers.collect();
    for entity in entities {
        super::parameters::check(space.file, entity, findings);
        let mut report = |rule, message: String| findings.add(rule, entity.position(), message);
        check_status(space, entity, &mut report);
        match entity.kind {
            Kind::ARC => check_arc(space, entity, &mut report),
            Kind::COMPOSITE_CURVE => check_composite(space, entity, &mut report),
            Kind::MATRIX => check_matrix(space, entity, &mut report),
            Kind::COPIOUS_DATA if entity.form == form::CLOSED_CURVE && space.is_open(entity) => {
                report(Rule::IgesClosed, "a Simple Closed Planar Curve does not end on its start".to_owned());
            }
            Kind::SECTIONED_AREA => {
                for open in space.all(entity.boundaries()).filter(|&curve| space.is_open(curve)) {
                    report(Rule::IgesClosed, format!("the boundary D{} is open", open.pointer.0));
                }
            }
            Kind::SUBFIGURE_DEFINITION | Kind::NETWORK_DEFINITION => check_depth(space, entity, &mut report),
            Kind::ASSOCIATIVITY => check_back_pointers(space, entity, &back_pointers, &mut report),
            _ => {}
        }
        check_connect_points(space, entity, &mut report);
    }
}

fn check_status(space: Space<'_>, entity: Entity<'_>, report: &mut impl FnMut(Rule, String)) {
    let mut require = |holds: bool, fault: &str| {
        if !holds {
            report(Rule::IgesStatus, fault.to_owned());
        }
    };
    let status = entity.status;
    let is_definition = matches!(entity.kind, Kind::SUBFIGURE_DEFINITION | Kind::NETWORK_DEFINITION);
    require(!is_definition || status.usage == Use::Definition, "a definition's use flag is not 02");
    require(
        entity.kind != Kind::CONNECT_POINT || status.usage == Use::Positional,
        "a connect point's use flag is not 04",
    );
    if entity.is(Kind::PROPERTY, form::GENERIC_DATA) {
        let holds = status.subordinate == Subordinate::Physical && status.usage == Use::Definition;
        require(holds, "a Generic Data property's status is not **0102**");
    }
    if is_definition || entity.kind == Kind::COMPOSITE_CURVE {
        let has_property = || space.all(entity.properties()).any(|found| found.is(Kind::PROPERTY, form::HIERARCHY));
        require(status.hierarchy != Hierarchy::ByProperty || has_property(), "hierarchy 02, but no Hierarchy property");
        for child in space.all(entity.members()).filter(|child| !child.status.is_physically_dependent()) {
            require(false, &format!("its member D{} is not flagged physically dependent", child.pointer.0));
        }
    }
}

fn check_arc(space: Space<'_>, arc: Entity<'_>, report: &mut impl FnMut(Rule, String)) {
    let [start, end] = [4, 6].map(|index| arc.point(index).distance(arc.point(2)));
    if (start - end).abs() > space.slack {
        report(Rule::IgesArc, format!("the radius is {start:.6} at the start and {end:.6} at the end"));
    }
}

fn check_composite(space: Space<'_>, curve: Entity<'_>, report: &mut impl FnMut(Rule, String)) {
    let parts: Vec<_> = curve.members().map(|pointer| space.get(pointer)).collect();
    if parts.is_empty() || matches!(parts[..], [Some(only)] if is_point(only)) {
        report(Rule::IgesComposite, "it holds no curve".to_owned());
    }
    for pair in parts.windows(2) {
        let [Some(before), Some(after)] = *pair else { continue };
        let (first, second) = (before.pointer.0, after.pointer.0);
        if is_point(before) && is_point(after) {
            // Two points alone are a logical connection, wherever they are.
            if parts.len() > 2 {
                report(Rule::IgesComposite, format!("the points D{first} and D{second} follow each other"));
            }
        } else if let (Some([_, end]), Some([start, _])) = (space.ends(before), space.ends(after))
            && end.distance(start) > space.slack
        {
            report(
                Rule::IgesComposite,
                format!("D{second} starts {:.6} from the end of D{first}", end.distance(start)),
            );
        }
    }
}

fn check_matrix(space: Space<'_>, matrix: Entity<'_>, report: &mut impl FnMut(Rule, String)) {
    let rows = [1, 5, 9].map(|first| Spot::at(matrix, first));
    let dot = |a: Spot, b: Spot| a.xy.dot(b.xy) + a.z * b.z;
    let is_identity = |(i, j): (usize, usize)| (dot(rows[i], rows[j]) - f64::from(i == j)).abs() <= MATRIX_SLACK;
    let [a, b, c] = rows;
    let determinant = a.z * b.xy.cross(c.xy) - b.z * a.xy.cross(c.xy) + c.z * a.xy.cross(b.xy);
    if ![(0, 0), (0, 1), (0, 2), (1, 1), (1, 2), (2, 2)].into_iter().all(is_identity) {
        report(Rule::IgesMatrix, format!("it scales or shears; the determinant is {determinant:.6}"));
    } else if (determinant < 0.0) != (matrix.form == 1) {
        report(Rule::IgesMatrix, format!("form {} with a determinant of {determinant:.0}", matrix.form));
    }
    if space.matrices(matrix).any(|outer| outer.pointer == matrix.pointer) {
        report(Rule::IgesMatrix, "it is applied to itself".to_owned());
    }
}

/// This also finds every cycle, since depths cannot fall all the way round one.
fn check_depth(space: Space<'_>, definition: Entity<'_>, report: &mut impl FnMut(Rule, String)) {
    let is_instance = |member: &Entity<'_>| matches!(member.kind, Kind::SUBFIGURE_INSTANCE | Kind::NETWORK_INSTANCE);
    let inner = space.all(space.all(definition.members()).filter(is_instance).map(|instance| instance.pointer_at(1)));
    let deepest = inner.filter(|inner| inner.kind != Kind::EXTERNAL_REFERENCE).max_by_key(|inner| inner.integer(1));
    if let Some(inner) = deepest.filter(|inner| inner.integer(1) >= definition.integer(1)) {
        let (own, other) = (definition.integer(1), inner.integer(1));
        report(Rule::IgesDepth, format!("depth {own}, but it instances D{} of depth {other}", inner.pointer.0));
    }
}

fn check_back_pointers(
    space: Space<'_>,
    group: Entity<'_>,
    back_pointers: &FxHashSet<(Pointer, Pointer)>,
    report: &mut impl FnMut(Rule, String),
) {
    let members: Vec<_> = match group.form {
        form::FLOW => group.links().chain(group.joins()).collect(),
        form if GROUPS_WITH_BACK_POINTERS.contains(&form) => group.members().collect(),
        _ => return,
    };
    // Where a type's layout is not known, neither is the place of its back pointers.
    for member in space.all(members).filter(|member| member.is_laid_out()) {
        if !back_pointers.contains(&(member.pointer, group.pointer)) {
            report(Rule::IgesBackPointer, format!("its member D{} has no back pointer", member.pointer.0));
        }
    }
}

fn check_connect_points(space: Space<'_>, owner: Entity<'_>, report: &mut impl FnMut(Rule, String)) {
    for point in space.all(owner.connect_points()).filter(|point| point.kind == Kind::CONNECT_POINT) {
        if ![Pointer::NULL, owner.pointer].contains(&point.pointer_at(14)) {
            let (own, other) = (point.pointer.0, point.pointer_at(14).0);
            report(Rule::IgesConnectPoints, format!("its connect point D{own} names D{other} as its owner"));
        }
    }
    if owner.kind == Kind::NETWORK_INSTANCE
        && let Some(definition) = space.get(owner.pointer_at(1)).filter(|found| found.kind == Kind::NETWORK_DEFINITION)
        && let (own, defined) = (owner.connect_points().len(), definition.connect_points().len())
        && own != defined
    {
        report(Rule::IgesConnectPoints, format!("it has {own} connect points and its definition {defined}"));
    }
}
