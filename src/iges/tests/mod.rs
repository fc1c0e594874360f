//! The reader, on files as other systems and editors leave them.

mod escape;
mod number;
mod writer;

use super::directory::Status;
use super::*;
use crate::error::{Error, ErrorKind};
use crate::testing::iges::{GLOBAL, file, file_with};
use crate::warning::{Position, WarningKind, Warnings};

const LONG_NAME: &str = "a name, with delimiters; long enough to run on to the next line: 5 µm";

fn sample() -> String {
    file(&format!("level=7 status=01020001 | 110,1.5D1,-.25,,+2,3.E-1, 0. ,0,1,3;\nform=15 | 406,1,69H{LONG_NAME};"))
}

fn read_warned(bytes: impl AsRef<[u8]>) -> (File, Vec<WarningKind>) {
    let mut warnings = Warnings::default();
    let file = read(bytes.as_ref(), &mut warnings).unwrap();
    (file, warnings.as_slice().iter().map(|warning| warning.kind).collect())
}

fn refusal(bytes: impl AsRef<[u8]>) -> Error {
    read(bytes.as_ref(), &mut Warnings::default()).unwrap_err()
}

#[track_caller]
fn assert_is_sample(file: &File) {
    let line = file.get(Pointer(1)).unwrap();
    assert_eq!((1..7).map(|index| line.real(index)).collect::<Vec<_>>(), [15.0, -0.25, 0.0, 2.0, 0.3, 0.0]);
    let status =
        Status { blanked: true, subordinate: Subordinate::Logical, usage: Use::Geometry, hierarchy: Hierarchy::Defer };
    assert_eq!((line.kind, line.level, line.status), (Kind::LINE, 7, status));
    let names: Vec<_> = line.properties().map(|name| file.get(name).unwrap().string(2)).collect();
    assert_eq!(names, [LONG_NAME]);
    assert_eq!((file.global.product(), file.global.unit_mm()), ("demo", Some(1.0)));
}

#[test]
fn every_ordinary_resave_reads_the_same() {
    let text = sample();
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<_>>();
    for ending in ["\n", "\r\n", "\r", "", "\n\n", "\r\r\n", "  \n"] {
        let text = text.replace('\n', ending);
        let marked = format!("\u{feff}{text}");
        let latin1 = text.chars().map(|character| character as u8).collect();
        let utf16s =
            [utf16(&marked, u16::to_le_bytes), utf16(&marked, u16::to_be_bytes), utf16(&text, u16::to_le_bytes)];
        for bytes in [text.clone().into_bytes(), marked.into_bytes(), latin1].into_iter().chain(utf16s) {
            let (file, warnings) = read_warned(bytes);
            assert_is_sample(&file);
            assert_eq!(warnings, [], "{ending:?}");
        }
    }
    assert_is_sample(&read_warned(text + "\u{1a}").0);
}

#[test]
fn records_that_an_edit_made_longer_or_shorter_are_read_with_a_warning() {
    for (old, new) in
        [("1.5D1", "15."), ("1.5D1", "15.00000000000000000000000000000000000000"), ("\n     110", "\n110")]
    {
        let (file, warnings) = read_warned(sample().replace(old, new));
        assert_is_sample(&file);
        assert_eq!(warnings, [WarningKind::Syntax]);
    }
}

#[test]
fn a_wrong_line_count_yields_to_the_records_own_pointers() {
    let (file, warnings) = read_warned(sample().replace("       2      15", "       1      15"));
    assert_is_sample(&file);
    assert_eq!(warnings, [WarningKind::Syntax]);
}

#[test]
fn the_compressed_form_keeps_a_field_until_it_changes() {
    let fixed = sample();
    let head: String = fixed.lines().take(3).map(|line| format!("{line}\n")).collect();
    let (first, rest) = LONG_NAME.split_at(55);
    let data = format!(
        "D1@1_110@5_7\n@9_01020001@14_1;\n110,15.,-.25,,2,.3,0.,0,1,3;\nD3@1_406@14_2@15_15;\n406,1,69H{first}\n{rest};\nD5;\n406,1,1Hx;"
    );
    let text = format!("{:72}C      1\n{head}{data}\n{}\n", "", fixed.lines().last().unwrap());
    let (file, warnings) = read_warned(text.chars().map(|character| character as u8).collect::<Vec<_>>());
    assert_is_sample(&file);
    let last = file.get(Pointer(5)).unwrap();
    assert_eq!((last.form, last.level, last.string(2), warnings), (15, 7, "x", vec![]));
    assert_eq!(refusal(text.replace("D3@", "D9@")).message(), "expected D3, not D9");
}

#[test]
fn the_global_section_names_the_delimiters_and_may_stop_short() {
    let (file, _) = read_warned(file_with("1H//1H#/3Ha,b#", "116/1./2.5#; a comment"));
    assert_eq!(
        (file.global.product(), file.global.unit_mm(), file.global.model_scale()),
        ("a,b", Some(25.4), Some(1.0))
    );
    assert_eq!(file.get(Pointer(1)).unwrap().real(2), 2.5);
}

#[test]
fn a_miscounted_global_string_does_not_cost_the_unit() {
    let (file, warnings) = read_warned(file_with(&GLOBAL.replace("8Hdemo.igs", "11Hdemo.igs"), ""));
    assert_eq!((file.global.unit_mm(), warnings), (Some(1.0), vec![WarningKind::Syntax]));
}

#[test]
fn units_come_from_the_flag_or_else_the_name() {
    let unit = |fields| read_warned(file_with(&GLOBAL.replace("2,2HMM", fields), "")).0.global.unit_mm();
    let fields = ["4,2HMM", "8,", "11,", "3,2Hcm", ",1HM", "3,7HFURLONG"];
    assert_eq!(fields.map(unit), [Some(304.8), Some(0.0254), Some(0.000_025_4), Some(10.0), Some(1000.0), None]);
}

#[test]
fn two_digit_years_fall_either_side_of_2000() {
    let day = |stamp| {
        let global = GLOBAL.replace("0.0001;", &format!("0.0001,,,,11,0,{stamp};"));
        read_warned(file_with(&global, "")).0.global.modified().map(|day| day.to_string())
    };
    let days = ["13H920717.080000", "13H231116.083049", "15H20010203.000000", "13H921317.080000"].map(day);
    assert_eq!(
        days.each_ref().map(Option::as_deref),
        [Some("1992-07-17"), Some("2023-11-16"), Some("2001-02-03"), None]
    );
}

#[test]
fn one_bad_field_spoils_one_entity() {
    for bad in [
        "110,1.,x,0.;",
        "110,1Hx,0.;",
        "102,3,1;",
        "102,-1;",
        "406,1,9Hshort;",
        "116,0.,0.",
        "level=x | 116;",
        "128,NaN;",
    ] {
        let mut warnings = Warnings::default();
        let file = read(file(&format!("116,1.,2.;\n{bad}\n116,3.,4.;")).as_bytes(), &mut warnings).unwrap();
        assert_eq!(file.entities().map(|entity| entity.kind.0).collect::<Vec<_>>(), [116, 0, 116], "{bad}");
        let [warning] = warnings.as_slice() else { panic!("{warnings:?}") };
        assert_eq!((warning.kind, warning.position), (WarningKind::BadEntity, Position::Entity(3)));
    }
}

#[test]
fn impossible_numbers_refuse_the_file() {
    for (bad, why) in [
        ("110,1.E999;", "not a finite number"),
        ("116,NaN;", "not a finite number"),
        ("116,-1.#IND;", "not a finite number"),
        ("106,1,2000000000,0.,0.,0.;", "counts 2000000000"),
        ("406,1,99999999999Hx;", "counts 99999999999"),
    ] {
        let error = refusal(file(bad));
        assert!(error.message().contains(why) && error.position() == Position::Entity(1), "{error}");
    }
}

#[test]
fn a_file_cut_anywhere_is_refused() {
    let text = sample().replace('µ', "u");
    for end in (80..text.len() - 8).step_by(7) {
        assert_eq!(refusal(&text[..end]).kind(), ErrorKind::Syntax, "{end}");
    }
    let without =
        |line| text.lines().enumerate().filter(|(n, _)| *n != line).map(|(_, l)| format!("{l}\n")).collect::<String>();
    assert!(refusal(without(4)).message().contains("directory records are missing"));
}

#[test]
fn other_forms_are_refused_by_name() {
    let binary = refusal(format!("{:\0<72}B\0\0\0\0\0\0\u{1}", "B"));
    assert!(binary.kind() == ErrorKind::Format && binary.message().contains("binary"));
    assert_eq!(refusal("G04 a Gerber file*\nM02*\n").kind(), ErrorKind::Format);
    assert_eq!(refusal("").kind(), ErrorKind::Format);
}

proptest::proptest! {
    #![proptest_config(proptest::test_runner::Config { rng_seed: proptest::test_runner::RngSeed::Fixed(2581), ..Default::default() })]

    #[test]
    fn what_is_written_is_read_back(real in proptest::num::f64::NORMAL, steps: i32, text in "(?s).{0,90}") {
        let (mut writer, mut bytes, length) = (Writer::default(), Vec::new(), f64::from(steps) / 1e5);
        writer.add(Entry::new(Kind(5001), 0)).real(real).real(length).integer(steps).string(&text).end();
        writer.finish(&Header::new(&text, Default::default(), Default::default()), &mut bytes).unwrap();
        let (file, warnings) = read_warned(bytes);
        let entity = file.get(Pointer(1)).unwrap();
        assert_eq!((entity.real(1), entity.real(2), entity.integer(3), entity.string(4)), (real, length, steps, &*text));
        assert_eq!(warnings, []);
    }
}
