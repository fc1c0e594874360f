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
        ("zstd", zstd(text)),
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
