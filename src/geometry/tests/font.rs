use crate::geometry::Bounds;
use crate::geometry::font::*;
use crate::geometry::{Path, Point};

#[test]
fn every_character_has_strokes_of_its_own_inside_the_box() {
    let mut seen = Vec::new();
    for character in ('!'..='~').chain("°±µΩ板基".chars()) {
        let Lettering { paths, stroke } = Lettering::new(&character.to_string(), Point::new(3.0, 5.0));
        let ink = paths.iter().map(Path::bounds).fold(Bounds::EMPTY, Bounds::union).grown(stroke.reach());
        assert!(ink.min.x >= 0.0 && ink.min.y >= 0.0 && ink.max.x <= 3.0 && ink.max.y <= 5.0, "{character}");
        assert!(!seen.contains(&paths), "{character}");
        seen.push(paths);
    }
}
