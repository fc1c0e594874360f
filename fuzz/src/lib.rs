//! What both fuzz targets do with a file.

pub mod loose;

use std::io::sink;

use lepconv::{
    Board, DiffOptions, Format, Input, Profile, ReportFormat, ReportKind, Revision, ViewFormat, ViewOptions,
    WriteOptions,
};

/// Reads and converts a file, then does one more job. Any may refuse it; none may panic or hang.
///
/// The file's length picks the job, so that each run stays quick and a crash repeats.
pub fn exercise(bytes: &[u8]) {
    let input = || Input::from_reader(bytes);
    let Ok(board) = Board::from_bytes(bytes) else {
        let _ = input().and_then(Input::check);
        return;
    };
    let converted = rewrite(&board, &WriteOptions::new(board.format().other()));
    match bytes.len() % 11 {
        0 | 1 => drop(input().and_then(Input::check)),
        2 => drop((input().and_then(Input::roundtrip), input().and_then(Input::info))),
        3 => drop(converted.map(|converted| board.diff(&converted, &DiffOptions::default()))),
        4 => revisions(&board),
        5 => profiles(&board),
        6 => reports(&board),
        7 => drop(board.write(sink(), &WriteOptions::new(Format::Gerber))),
        8 => solids(&board),
        9 => contents(&board),
        _ => views(&board),
    }
}

/// Whatever lepconv writes, it must read.
fn rewrite(board: &Board, options: &WriteOptions) -> Option<Board> {
    let mut bytes = Vec::new();
    board.write(&mut bytes, options).ok()?;
    Some(Board::from_bytes(&bytes).unwrap_or_else(|error| panic!("our own {} is refused: {error}", options.format)))
}

fn revisions(board: &Board) {
    for revision in [Revision::B, Revision::C, Revision::Iec] {
        let mut options = WriteOptions::new(Format::Xml);
        (options.revision, options.checksum) = (Some(revision), true);
        rewrite(board, &options);
    }
}

fn profiles(board: &Board) {
    for profile in [Profile::Flat, Profile::Solid] {
        let mut options = WriteOptions::new(Format::Iges);
        options.profile = profile;
        let _ = board.write(sink(), &options);
    }
}

fn solids(board: &Board) {
    for profile in [Profile::Solid, Profile::Stack] {
        let mut options = WriteOptions::new(Format::Step);
        options.profile = profile;
        let _ = board.write(sink(), &options);
    }
}

fn reports(board: &Board) {
    for kind in [ReportKind::Bom, ReportKind::Placement, ReportKind::Netlist, ReportKind::Drill, ReportKind::Stackup] {
        for format in [ReportFormat::Csv, ReportFormat::Json, ReportFormat::IpcD356, ReportFormat::Assembler] {
            let _ = board.report(sink(), kind, format);
        }
    }
}

fn contents(board: &Board) {
    for layer in board.layers() {
        let _ = (board.shapes(&layer.name), board.artwork(&layer.name));
    }
    let _ = board.outline().map(|outline| outline.region());
    board.pads().for_each(drop);
    board.slots().for_each(drop);
    board.packages().for_each(drop);
    board.stackups().for_each(drop);
    board.bom_lines().for_each(drop);
    if let Some(bom) = board.boms().last() {
        let _ = board.clone().choose_bom(&bom.name);
    }
    let summary = board.summary();
    let counts = [board.components().count(), board.nets().count(), board.holes().count()];
    assert_eq!(counts, [summary.components, summary.nets, summary.holes]);
}

fn views(board: &Board) {
    for format in [ViewFormat::Svg, ViewFormat::Html] {
        let _ = board.view(sink(), &ViewOptions::new(format));
    }
    if let Some(step) = board.steps().next() {
        let mut one = board.clone();
        one.keep_step(&step.name).expect("the step is the board's own");
        rewrite(&one, &WriteOptions::new(Format::Xml));
    }
}
