//! Measures lepconv beside programs that only parse, and on a board ten times the size.
//!
//!     cargo bench --bench speed -- [--rounds N] [--cells N] [FILE.xml...]
//!
//! It needs `xmllint` and GNU `time`, and builds `benches/peers` if it is given files. `--cells 0`
//! leaves out the generated board.

mod generated;
mod measure;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use measure::{Cost, Task, compare};

const LEPCONV: &str = env!("CARGO_BIN_EXE_lepconv");
const MB: f64 = 1e6;

fn main() {
    let (mut rounds, mut cells, mut files) = (7, 3000, Vec::new());
    let mut words = std::env::args().skip(1);
    while let Some(word) = words.next() {
        let mut number = || words.next().and_then(|word| word.parse().ok()).expect("the flag takes a number");
        match word.as_str() {
            "--bench" => {}
            "--rounds" => rounds = usize::max(number(), 1),
            "--cells" => cells = number(),
            _ => files.push(PathBuf::from(&word)),
        }
    }
    let scratch = tempfile::tempdir().unwrap();
    if !files.is_empty() {
        let peers = build_peers();
        files.iter().for_each(|file| beside_peers(file, &peers, scratch.path(), rounds));
    }
    if cells > 0 {
        scaling(cells, scratch.path(), rounds);
    }
}

fn build_peers() -> PathBuf {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/peers");
    let arguments = ["build", "--release", "--locked", "--target-dir", "target"];
    let status = Command::new(env!("CARGO")).args(arguments).current_dir(&folder).status();
    assert!(status.is_ok_and(|status| status.success()), "could not build {}", folder.display());
    folder.join("target/release/peers")
}

fn task(program: impl AsRef<Path>, words: &[&str], files: &[&Path]) -> Task {
    let paths = [program.as_ref()].into_iter().chain(words.iter().map(Path::new)).chain(files.iter().copied());
    Task { words: paths.map(Into::into).collect(), output: None }
}

fn convert(input: &Path, output: &Path) -> Task {
    Task { output: Some(output.into()), ..task(LEPCONV, &["convert", "--quiet", "-o"], &[output, input]) }
}

fn gerber(input: &Path, output: &Path) -> Task {
    Task {
        output: Some(output.into()),
        ..task(LEPCONV, &["convert", "--quiet", "--to", "gerber", "-o"], &[output, input])
    }
}

fn revision_c(input: &Path, output: &Path) -> Task {
    Task {
        output: Some(output.into()),
        ..task(LEPCONV, &["convert", "--quiet", "--revision", "C", "-o"], &[output, input])
    }
}

/// Every `lineWidth` a quarter greater.
fn with_wider_lines(xml: &str) -> String {
    const KEY: &str = " lineWidth=\"";
    let mut pieces = xml.split(KEY);
    let mut wider = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (width, rest) = piece.split_once('"').expect("a closing quote");
        wider += &format!("{KEY}{}\"{rest}", 1.25 * width.parse::<f64>().expect("a width"));
    }
    wider
}

/// The model goes to standard output, since a large stack would measure the disk.
fn model(input: &Path, format: &str, profile: &str) -> Task {
    task(LEPCONV, &["convert", "--quiet", "--to", format, "--profile", profile, "-o", "-"], &[input])
}

fn size(file: &Path) -> f64 {
    fs::metadata(file).unwrap().len() as f64
}

fn beside_peers(xml: &Path, peers: &Path, scratch: &Path, rounds: usize) {
    let (iges, back, widened) = (scratch.join("a.igs"), scratch.join("back.xml"), scratch.join("widened.xml"));
    fs::write(&widened, with_wider_lines(&fs::read_to_string(xml).unwrap())).unwrap();
    let tasks = [
        task("xmllint", &["--huge", "--noout"], &[xml]),
        task(peers, &["ipc2581"], &[xml]),
        task(peers, &["quick-xml"], &[xml]),
        convert(xml, &iges),
        convert(&iges, &back),
        gerber(xml, &scratch.join("a.zip")),
        revision_c(xml, &scratch.join("c.xml")),
        task(LEPCONV, &["diff"], &[xml, &widened]),
    ];
    let costs = compare(tasks, rounds);
    let [xml_size, iges_size, back_size] = [xml, &iges, &back].map(size);
    println!("\n{}: {:.1} MB of XML, {:.1} MB of IGES\n", xml.display(), xml_size / MB, iges_size / MB);
    println!("| Program | Seconds | x xmllint | x ipc2581 | Peak MB | x larger file |\n|---|--:|--:|--:|--:|--:|");
    let rows = [
        ("xmllint --huge --noout", xml_size),
        ("ipc2581 0.3.3, parsing", xml_size),
        ("quick-xml, bare loop", xml_size),
        ("lepconv, XML to IGES", xml_size.max(iges_size)),
        ("lepconv, IGES to XML", iges_size.max(back_size)),
        ("lepconv, XML to Gerber", xml_size),
        ("lepconv, --revision C", xml_size),
        ("lepconv, diff with every line widened", 2.0 * xml_size),
    ];
    for ((name, larger), Cost { seconds, peak_bytes }) in rows.into_iter().zip(costs) {
        let [xmllint, ipc2581] = [0, 1].map(|peer| seconds / costs[peer].seconds);
        let (peak, share) = (peak_bytes / MB, peak_bytes / larger);
        println!("| {name} | {seconds:.3} | {xmllint:.2} | {ipc2581:.2} | {peak:.0} | {share:.1} |");
    }
}

fn scaling(cells: usize, scratch: &Path, rounds: usize) {
    let [small, large] = [cells, 10 * cells].map(|cells| {
        let files = ["xml", "igs", "back.xml", "edited.xml"].map(|end| scratch.join(format!("{cells}.{end}")));
        let board = generated::board(cells);
        fs::write(&files[3], with_wider_lines(&board)).unwrap();
        fs::write(&files[0], board).unwrap();
        files
    });
    let tasks = |[xml, iges, back, edited]: &[PathBuf; 4]| {
        [
            ("convert, XML to IGES", convert(xml, iges)),
            ("convert, IGES to XML", convert(iges, back)),
            ("convert, XML to Gerber", gerber(xml, &xml.with_extension("zip"))),
            ("convert, solid as STEP", model(xml, "step", "solid")),
            ("convert, stack as STEP", model(xml, "step", "stack")),
            ("diff, the same board", task(LEPCONV, &["diff"], &[xml, iges])),
            ("diff, every track widened", task(LEPCONV, &["diff"], &[xml, edited])),
            ("check, XML", task(LEPCONV, &["check"], &[xml])),
            ("check, IGES", task(LEPCONV, &["check"], &[iges])),
        ]
    };
    println!("\nGenerated boards of {:.1} and {:.1} MB\n", size(&small[0]) / MB, size(&large[0]) / MB);
    println!("| Command | Seconds, 1x | 10x | Ratio | Peak MB, 1x | 10x | Ratio |\n|---|--:|--:|--:|--:|--:|--:|");
    for ((name, on_small), (_, on_large)) in tasks(&small).into_iter().zip(tasks(&large)) {
        let [one, ten] = compare([on_small, on_large], rounds);
        let time = format!("{:.3} | {:.3} | {:.1}", one.seconds, ten.seconds, ten.seconds / one.seconds);
        let (low, high) = (one.peak_bytes / MB, ten.peak_bytes / MB);
        println!("| {name} | {time} | {low:.0} | {high:.0} | {:.1} |", high / low);
    }
}
