//! Ordinary variants give the same board, and bad input gets a clear refusal.

use std::io::{Cursor, Write};

use super::{edited, sample, sample_iges};
use crate::support::Scratch;

pub fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

pub fn zstd(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    zstd::encode_all(bytes.as_ref(), 1).unwrap()
}

/// As `zstd --long=31` writes a stream whose length it does not know.
fn long_zstd(text: &str) -> Vec<u8> {
    let mut encoder = zstd::Encoder::new(Vec::new(), 1).unwrap();
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.flush().unwrap();
    let mut bytes = encoder.finish().unwrap();
    // The frame is not a single segment, so its sixth byte gives the window: 2 to the power of 10 + 21.
    assert_eq!(bytes[4] & 0x20, 0);
    bytes[5] = 21 << 3;
    bytes
}

/// Files that travel with an export and quote it.
const LOOKALIKES: &[(&str, &[u8])] = &[
    ("export.log", b"Writing <IPC-2581 revision=\"C\">\n<Content> done\n"),
    ("tagged.log", b"<IPC-2581> export started\n"),
    ("settings.xml", b"<?xml version=\"1.0\"?><IPC2581Settings><Units/></IPC2581Settings>"),
    ("iges.log", b"Global section: 1H,,1H;\n"),
];

pub fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in members {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// What any text file goes through on its way from one desk to another.
fn resaved(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let utf16 = |mark: &str, order: fn(u16) -> [u8; 2]| {
        mark.encode_utf16().chain(text.encode_utf16()).flat_map(order).collect()
    };
    let (front, back) = text.as_bytes().split_at(text.len() / 2);
    vec![
        ("a byte order mark", format!("\u{feff}{text}").into()),
        ("UTF-16LE", utf16("\u{feff}", u16::to_le_bytes)),
        ("UTF-16BE", utf16("\u{feff}", u16::to_be_bytes)),
        ("UTF-16LE without a mark", utf16("", u16::to_le_bytes)),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no line ends", text.replace('\n', "").into()),
        ("blank lines around", format!("\n\n{text}\n\n").into()),
        ("gzip", gzip(text)),
        ("gzip in two members", [gzip(front), gzip(back)].concat()),
        ("gzip twice", gzip(gzip(text))),
        ("gzip padded with zeros", [gzip(text), vec![0; 200_000]].concat()),
        ("gzip in padded members", [gzip(front), vec![0; 3], gzip(back), b"\r\n".into()].concat()),
        ("zstd", zstd(text)),
        ("zstd with a long window", long_zstd(text)),
        ("zstd in padded frames", [b"P*M\x18\x01\0\0\0!".into(), zstd(front), zstd(back), vec![0; 512]].concat()),
        ("zip with logs", zip(&[LOOKALIKES, &[("b", text.as_bytes())]].concat())),
        ("zip", zip(&[("readme.txt", b"Hello"), ("__MACOSX/._b", b"\0\x05\x16\x07"), ("job/b.dat", text.as_bytes())])),
        ("gzip in zip", zip(&[("b.gz", &gzip(text))])),
    ]
}

/// Asserts that each variant, as a misnamed file and on standard input, converts as the original does.
fn assert_same_board(original: &str, variants: Vec<(&str, Vec<u8>)>) {
    let scratch = Scratch::new();
    let want = scratch.pipe(&["convert", "-"], original).ok().stdout;
    for (name, bytes) in variants {
        assert!(bytes != original.as_bytes(), "{name} changes nothing");
        scratch.write("board.step", &bytes);
        for run in [scratch.run(&["convert", "board.step", "-o", "-"]), scratch.pipe(&["convert", "-"], bytes)] {
            assert!(run.status == Some(0) && run.stdout == want, "{name}: {}", run.stderr);
        }
    }
}

#[test]
fn resaved_xml_is_the_same_board() {
    let xml = sample();
    let latin1 = |text: String| text.chars().map(|c| c as u8).collect();
    let mut variants = resaved(&xml);
    variants.push(("Latin-1", latin1(edited("UTF-8", "ISO-8859-1"))));
    variants.push(("Windows-1252 that declares UTF-8", latin1(sample())));
    assert_same_board(&xml, variants);
}

#[test]
fn resaved_iges_is_the_same_board() {
    let iges = sample_iges();
    assert_same_board(&iges, resaved(&iges));
}

#[test]
fn respelled_xml_is_the_same_board() {
    let xml = sample();
    let prefixed = xml.replace('<', "<p:").replace("<p:/", "</p:").replace("<p:?", "<?").replace("xmlns=", "xmlns:p=");
    let scratch = super::with_sample();
    for (name, variant) in [
        ("comments", xml.replace('\n', "\n<!-- <Pad/> -->")),
        ("a long comment first", xml.replacen('\n', &format!("<!--{}-->", " ".repeat(40_000)), 1)),
        ("a prefix", prefixed),
        ("no namespace", edited(" xmlns=\"http://webstds.ipc.org/2581\"", "")),
        ("no declaration", xml.split_once('\n').unwrap().1.into()),
        ("single quotes", xml.replace('"', "'")),
        ("letter case", xml.replace("\"NEGATIVE\"", "\"negative\"").replace("\"MILLIMETER\"", "\"Millimeter\"")),
        ("padded numbers", xml.replace("x=\"3\"", "x=\" +003.000 \"").replace("\"0.3\"", "\"3E-01\"")),
    ] {
        scratch.write("b.xml", variant);
        let run = scratch.run(&["diff", "a.xml", "b.xml", "--tolerance", "0"]);
        assert_eq!(run.status, Some(0), "{name}: {run:?}");
    }
}

/// Asserts a refusal that names the file and the cause, and touches no output.
#[track_caller]
fn assert_refused(bytes: impl AsRef<[u8]>, cause: &str) {
    let scratch = Scratch::new();
    scratch.write("bad.xml", bytes).write("out.igs", "precious");
    let run = scratch.run(&["convert", "bad.xml", "-o", "out.igs"]).exits(2).says("error: bad.xml: ").says(cause);
    assert_eq!((run.stdout.as_str(), run.stderr.lines().count()), ("", 1));
    assert_eq!((scratch.text("out.igs").as_str(), scratch.files().len()), ("precious", 2));
}

#[test]
fn other_formats_are_named() {
    let mut tar = vec![0; 1024];
    tar[..17].copy_from_slice(b"job/matrix/matrix");
    tar[257..262].copy_from_slice(b"ustar");
    assert_refused("G04 top*\n%FSLAX46Y46*%\n%MOMM*%\nM02*\n", "Gerber");
    assert_refused("; drill\nM48\nMETRIC\nT1C0.3\n%\nM30\n", "Excellon");
    assert_refused(gzip(tar), "is an ODB++ job");
    assert_refused(zip(&[("job/matrix/matrix", b"STEP {\n}\n")]), "is an ODB++ job");
    assert_refused("ISO-10303-21;\nHEADER;\n", "STEP");
    assert_refused("(kicad_pcb (version 20240108))", "KiCad");
    assert_refused("  0\r\nSECTION\r\n  2\r\nHEADER\r\n", "DXF");
    assert_refused("%PDF-1.7\n", "PDF");
    assert_refused("<?xml version=\"1.0\"?>\n<svg/>", "SVG");
    assert_refused("<!DOCTYPE html><html><p>Sign in", "HTML");
    assert_refused("Dear colleague,", "neither IPC-2581 nor IGES");
}

#[test]
fn empty_and_truncated_files_are_refused() {
    let (xml, iges) = (sample(), sample_iges());
    let half = |bytes: Vec<u8>| bytes[..bytes.len() / 2].to_vec();
    assert_refused("", "empty");
    assert_refused("\u{feff} \r\n", "empty");
    assert_refused(gzip(""), "empty");
    assert_refused(&xml[..xml.find("<Profile").unwrap()], "line 33: the file is truncated");
    assert_refused(half(iges.into()), "ends");
    assert_refused(half(gzip(&xml)), "gzip data is damaged");
    assert_refused(half(zstd(&xml)), "zstd data is damaged");
    assert_refused(half(zip(&[("a.xml", xml.as_bytes())])), "zip data is damaged");
}

#[test]
fn a_zip_must_hold_exactly_one_board() {
    let xml = sample();
    assert_refused(
        zip(&[("a.xml", xml.as_bytes()), ("b.xml", xml.as_bytes())]),
        "2 boards, among them a.xml and b.xml",
    );
    assert_refused(zip(&[("top.gbr", b"%FSLAX46Y46*%")]), "top.gbr: the file is Gerber");
    assert_refused(zip(&[]), "holds no IPC-2581 or IGES file");
}

#[test]
fn a_method_that_cannot_be_unpacked_is_named() {
    // The offsets of the flags and the method in a zip's local header, and in its directory.
    let altered = |offsets: [usize; 2], value: u8| {
        let mut bytes = zip(&[("board.xml", sample().as_bytes()), ("export.log", LOOKALIKES[1].1)]);
        for (signature, offset) in [b"PK\x03\x04", b"PK\x01\x02"].into_iter().zip(offsets) {
            let header = bytes.windows(4).position(|window| window == signature).unwrap();
            bytes[header + offset] = value;
        }
        bytes
    };
    for (number, name) in [(9, "Deflate64"), (12, "bzip2"), (14, "LZMA"), (77, "method ")] {
        assert_refused(altered([8, 10], number), &format!("board.xml in the zip archive is compressed with {name}"));
    }
    assert_refused(altered([6, 8], 1), "board.xml in the zip archive is protected by a password");
    assert_refused(b"\x1f\x8b\x07\0\0\0\0\0\0\x03", "compressed with method 7");
    assert_refused(b"\x28\xb5\x2f\xfd\x01\x58\x07", "with a dictionary");
    assert_refused(b"\x04\x22\x4d\x18\x64\x40", "LZ4");
    assert_refused([gzip(sample()), b"\0\0more text than a header".into()].concat(), "gzip data is damaged");
}

#[test]
fn a_log_that_mentions_a_board_is_passed_over_in_a_folder() {
    let scratch = Scratch::new();
    scratch.write("job/a.xml", sample()).write("job/export.log", LOOKALIKES[0].1);
    scratch.run(&["convert", "job", "-o", "out/"]).ok();
    assert_refused(LOOKALIKES[0].1, "text comes before the first element");
}

#[test]
fn an_unambiguous_spelling_is_read_with_a_warning_and_comes_back() {
    let scratch = super::with_sample();
    for (standard, other) in [("MILLIMETER", "MM"), ("NEGATIVE", "neg"), ("BOTTOM", "Bot")] {
        let [standard, other] = [standard, other].map(|word| format!("=\"{word}\""));
        let attributes = ["units", "polarity", "side"];
        let xml = attributes
            .iter()
            .fold(sample(), |xml, attr| xml.replace(&format!("{attr}{standard}"), &format!("{attr}{other}")));
        scratch.write("b.xml", xml);
        scratch.run(&["diff", "a.xml", "b.xml", "--tolerance", "0"]).ok().says(&format!("{other}, read as"));
        scratch.run(&["roundtrip", "b.xml"]).ok();
        let repaired = scratch.run(&["convert", "b.xml", "--revision", "C", "-o", "-"]).ok().stdout;
        assert_eq!(repaired, scratch.run(&["convert", "a.xml", "--revision", "C", "-o", "-"]).stdout);
    }
}

#[test]
fn yes_is_true() {
    let xml = crate::trips::source("boards/bottom-side.xml");
    let informal = xml.replace("mirror=\"true\"", "mirror=\"yes\"");
    Scratch::new()
        .write("a.xml", xml)
        .write("b.xml", informal)
        .run(&["diff", "a.xml", "b.xml"])
        .ok()
        .says("read as true");
}

#[test]
fn another_vendors_elements_are_kept_but_not_drawn() {
    let disc = r#"<Features><Location x="2" y="2"/><Circle diameter="9"/></Features>"#;
    let foreign = format!(r#"<Set xmlns="urn:vendor">{disc}</Set></LayerFeature>"#);
    let scratch = super::with_sample();
    scratch.write("b.xml", sample().replacen("</LayerFeature>", &foreign, 1));
    scratch.run(&["diff", "a.xml", "b.xml"]).ok().says("element {urn:vendor}Set");
    scratch.run(&["convert", "b.xml", "-o", "b.igs"]).ok();
    scratch.run(&["convert", "b.igs", "-o", "back.xml"]).ok();
    let back: String = scratch.text("back.xml").lines().map(str::trim).collect();
    assert!(back.contains(&format!(r#"<Set xmlns="urn:vendor">{disc}</Set>"#)), "{back}");
    scratch.run(&["convert", "b.igs", "--revision", "C", "-o", "c.xml"]).ok().says("LayerFeature/{urn:vendor}Set");
    scratch.run(&["diff", "a.xml", "c.xml"]).ok();
    scratch.write("ours.xml", scratch.text("b.xml").replace("urn:vendor", ""));
    scratch.run(&["diff", "a.xml", "ours.xml"]).exits(1);
}

#[test]
fn numbers_that_are_not_finite_are_refused() {
    for number in ["NaN", "INF", "1e999", "1,5"] {
        assert_refused(edited("<Circle diameter=\"0.6\"", &format!("<Circle diameter=\"{number}\"")), "line 11");
    }
}

#[test]
fn entity_declarations_are_refused() {
    assert_refused(edited("<IPC-2581 ", "<!DOCTYPE x [<!ENTITY a \"<b>aaaa</b>\">]>\n<IPC-2581 "), "entit");
}

#[test]
fn a_missing_file_is_named() {
    Scratch::new().run(&["convert", "nowhere.xml"]).exits(2).says("error: nowhere.xml: ");
}
