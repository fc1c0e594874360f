use crate::cli::paths::*;
use lepconv::Format;
use std::path::Path;

#[test]
fn a_converted_name_keeps_all_but_its_extensions() {
    for (input, output) in [
        ("a/b.xml", "a/b.igs"),
        ("b.v2.XML.gz", "b.v2.igs"),
        ("b.v2.zip", "b.v2.igs"),
        ("b.dat", "b.igs"),
        ("b", "b.igs"),
    ] {
        assert_eq!(converted(Path::new(input), Format::Iges), Path::new(output));
    }
}
