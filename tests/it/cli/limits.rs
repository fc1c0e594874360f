//! Each limit of `docs/limits.md` refuses its file within 2 GB of memory and 20 s of processor time.

use super::input::{gzip, zip, zstd};
use super::output::shell;
use super::{edited, iges_of};
use crate::reader::{Entity, Parameter};
use crate::support::Scratch;
use crate::{inline, trips};

const CAP: &str = "ulimit -v 2000000 -t 20";

#[track_caller]
fn assert_refused_under_cap(bytes: impl AsRef<[u8]>, cause: &str) {
    let scratch = Scratch::new();
    scratch.write("bad", bytes);
    shell(&scratch, &format!("{CAP}; $0 convert bad -o out")).exits(2).says(cause);
    assert_eq!(scratch.files(), ["bad"]);
}

/// The sample with `count` more steps, each repeating the one before it on a grid.
fn panels(count: usize, columns: u32) -> String {
    let panel = |n| {
        let below = if n == 0 { "grid".into() } else { format!("p{}", n - 1) };
        let grid = format!("nx=\"{columns}\" ny=\"{columns}\" dx=\"20\" dy=\"20\" angle=\"0\" mirror=\"false\"");
        format!("<Step name=\"p{n}\"><StepRepeat stepRef=\"{below}\" x=\"0\" y=\"0\" {grid}/></Step>\n")
    };
    edited("</CadData>", &((0..count).map(panel).collect::<String>() + "</CadData>"))
}

/// The sample, with a pad of shape `u0` of `count`, each holding `copies` of the shape `next` names.
fn nested_shapes(count: usize, copies: usize, next: impl Fn(usize) -> usize) -> String {
    let entry = |n| {
        let inner = format!("<UserPrimitiveRef id=\"u{}\"/>", next(n)).repeat(copies);
        format!("<EntryUser id=\"u{n}\"><UserSpecial>{inner}</UserSpecial></EntryUser>\n")
    };
    let last = format!("<EntryUser id=\"u{count}\"><UserSpecial><Circle diameter=\"1\"/></UserSpecial></EntryUser>");
    let entries: String = (0..count).map(entry).collect();
    edited("</Content>", &format!("<DictionaryUser units=\"MILLIMETER\">{entries}{last}</DictionaryUser></Content>"))
        .replacen("<StandardPrimitiveRef id=\"via\"/>", "<UserPrimitiveRef id=\"u0\"/>", 1)
}

/// A line within `depth` subfigures, each holding `copies` instances of the one before.
fn nested_subfigures(depth: usize, copies: usize) -> String {
    let mut entities = vec!["110,0.,0.,0.,1.,0.,0.;".to_string()];
    let mut members = 0..1;
    for level in 0..depth {
        let pointers: String = members.clone().map(|index| format!(",{}", 2 * index + 1)).collect();
        entities.push(format!("308,{level},1HF,{}{pointers};", members.len()));
        let definition = 2 * entities.len() - 1;
        members = entities.len()..entities.len() + copies;
        entities.extend((0..copies).map(|x| format!("408,{definition},{x}.,0.,0.,1.;")));
    }
    iges_of(&entities)
}

#[test]
fn size() {
    let scratch = Scratch::new();
    scratch.write("huge.xml", "<IPC-2581>");
    std::fs::File::options().write(true).open(scratch.path("huge.xml")).unwrap().set_len(3 << 30).unwrap();
    shell(&scratch, &format!("{CAP}; $0 convert huge.xml")).exits(2).says("limit of 1024 MiB");
    let endless = "{ echo '<IPC-2581>'; cat /dev/zero; }";
    shell(&scratch, &format!("{CAP}; {endless} | $0 convert -")).exits(2).says("limit of 1024 MiB");
}

#[test]
fn decompression() {
    let padding = "<a/>".repeat(1 << 20);
    let bomb = |pack: fn(&str) -> Vec<u8>| [pack("<IPC-2581>"), pack(&padding).repeat(1000)].concat();
    assert_refused_under_cap(bomb(|text| zstd(text)), "250 times its size");
    assert_refused_under_cap(zip(&[("a.gz", &bomb(|text| gzip(text)))]), "250 times its size");
    assert_refused_under_cap(gzip(gzip(gzip(gzip(super::sample())))), "more than 3 times over");
    let names: Vec<_> = (0..10_001).map(|n| n.to_string()).collect();
    assert_refused_under_cap(
        zip(&names.iter().map(|name| (name.as_str(), &[][..])).collect::<Vec<_>>()),
        "10000 files",
    );
}

#[test]
fn depth() {
    assert_refused_under_cap(edited("<Datum", &format!("{}<Datum", "<a>".repeat(1_000_000))), "64 deep");
    assert_refused_under_cap(panels(20_000, 1), "16 deep");
    assert_refused_under_cap(nested_shapes(20_000, 1, |n| n + 1), "deep");
    assert_refused_under_cap(nested_subfigures(20_000, 1), "64 deep");
}

#[test]
fn cycles() {
    assert_refused_under_cap(panels(2, 1).replace("stepRef=\"grid\"", "stepRef=\"p1\""), "itself");
    assert_refused_under_cap(nested_shapes(3, 1, |n| (n + 1) % 3), "itself");
    assert_refused_under_cap(iges_of(&["308,0,1HF,1,3;", "408,1,0.,0.,0.,1.;", "408,1,0.,0.,0.,1.;"]), "itself");
}

#[test]
fn repeats() {
    assert_refused_under_cap(panels(1, 2_000_000_000), "100000");
    let array = ["110,0.,0.,0.,1.,0.,0.;", "412,1,1.,0.,0.,0.,2000000000,2000000000,2.,2.,0.,0,0;"];
    assert_refused_under_cap(iges_of(&array), "100000");
}

#[test]
fn expansion() {
    assert_refused_under_cap(panels(8, 10), "50000000");
    assert_refused_under_cap(nested_shapes(30, 10, |n| n + 1), "50000000");
    assert_refused_under_cap(nested_subfigures(30, 10), "50000000");
}

#[test]
fn vertices_made_from_a_pattern() {
    let dots = "<LineDesc lineEnd=\"ROUND\" lineWidth=\"0.01\" lineProperty=\"DOTTED\"/>";
    let line = format!(
        "<Set><Features><Line startX=\"0\" startY=\"0\" endX=\"1e9\" endY=\"0\">{dots}</Line></Features></Set>"
    );
    assert_refused_under_cap(edited("</LayerFeature>", &format!("{line}</LayerFeature>")), "20000000");
}

#[test]
fn vertices_copied_by_arrays() {
    let mut entities = vec!["110,0.,0.,0.,1.,0.,0.;"];
    entities.extend(["412,1,1.,0.,0.,0.,300,300,2.,2.,0.,0,0;"; 2000]);
    assert_refused_under_cap(iges_of(&entities), "20000000");
}

#[test]
fn elements_made_from_shared_notes() {
    let mut file = trips::to_lep(&inline::board("")).file;
    let datum = file.all(406).find(|(_, note)| note.form == 27 && note.text(2) == "ipc2581:Datum").unwrap().0;
    // Each note holds the one before it twice. Type 4 is a pointer.
    let holding = |inner| {
        let values = [2, 4, inner, 4, inner].map(Parameter::integer);
        Entity::new(406, 27, [Parameter::integer(6), Parameter::text("ipc2581:Datum")].into_iter().chain(values))
    };
    let innermost = file.add(file[datum].clone());
    let outermost = (0..21).fold(innermost, |inner, _| file.add(holding(inner)));
    file.edit(datum).parameters = holding(outermost).parameters;
    assert_refused_under_cap(file.write([',', ';']), "expand past the limits");
}

#[test]
fn pieces_of_copper() {
    // 4,194,304 discs in one via.
    let scratch = Scratch::new();
    scratch.write("dense.xml", nested_shapes(11, 4, |n| n + 1));
    shell(&scratch, &format!("{CAP}; $0 check dense.xml >&2")).says("more copper, or more of it in one place");
}

#[test]
fn report_rows() {
    let scratch = Scratch::new();
    let hole =
        |n| format!("<Hole name='h{n}' diameter='0.1' platingStatus='NONPLATED' x='{}' y='0.5'/>", n as f64 / 10.0);
    let holes = format!("<LayerFeature layerRef=\"DRILL\"><Set>{}</Set>", (0..60).map(hole).collect::<String>());
    scratch.write("panel.xml", panels(1, 300).replace("<LayerFeature layerRef=\"DRILL\">", &holes));
    shell(&scratch, &format!("{CAP}; $0 report drill panel.xml -o drill.csv")).exits(2).says("5000000 rows");
    assert_eq!(scratch.files(), ["panel.xml"]);
}

#[test]
fn counts_larger_than_the_file() {
    assert_refused_under_cap(iges_of(&["106,1,2000000000,0.,1.,1.;"]), "D1");
}

#[test]
fn magnitude() {
    assert_refused_under_cap(edited("<Circle diameter=\"1\"", "<Circle diameter=\"1e300\""), "line 12");
}
