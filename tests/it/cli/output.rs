//! An output appears whole or not at all, whatever it is and whatever goes wrong.

use std::fs::{self, Permissions};
use std::io::Read;
use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};
use std::process::Stdio;

use super::{generated, named_sample_iges, sample, sample_iges, with_sample};
use crate::support::{LEPCONV, Run, Scratch};

/// Runs a bash script in which `$0` is lepconv.
pub fn shell(scratch: &Scratch, script: &str) -> Run {
    scratch.command("bash").args(["-c", script, LEPCONV]).output().unwrap().into()
}

#[test]
fn gz_and_zst_are_compressed() {
    let scratch = with_sample();
    scratch.run(&["convert", "a.xml", "-o", "a.igs.gz"]).ok();
    scratch.run(&["convert", "a.xml", "-o", "a.igs.zst"]).ok();
    let gunzipped = std::io::read_to_string(flate2::read::GzDecoder::new(&scratch.bytes("a.igs.gz")[..])).unwrap();
    assert_eq!(gunzipped, named_sample_iges());
    assert_eq!(zstd::decode_all(&scratch.bytes("a.igs.zst")[..]).unwrap(), gunzipped.as_bytes());
    scratch.run(&["convert", "a.xml", "-o", "a.zip"]).exits(2).says(".gz or .zst");
}

#[test]
fn the_global_section_has_the_files_name_or_for_a_stream_the_boards() {
    assert!(named_sample_iges().contains(",4Hgrid,5Ha.igs,"));
    assert!(sample_iges().contains(",4Hgrid,8Hgrid.igs,"));
}

#[test]
fn a_new_file_follows_the_umask_and_an_old_one_keeps_its_mode() {
    let scratch = with_sample();
    let mode = || scratch.path("a.igs").metadata().unwrap().permissions().mode() & 0o777;
    shell(&scratch, "umask 027; $0 convert a.xml").ok();
    assert_eq!(mode(), 0o640);
    shell(&scratch, "umask 0; $0 convert a.xml --force").ok();
    assert_eq!(mode(), 0o640);
    fs::set_permissions(scratch.path("a.igs"), Permissions::from_mode(0o444)).unwrap();
    scratch.run(&["convert", "a.xml", "--force"]).exits(2).says("read-only");
}

#[test]
fn a_link_is_written_through() {
    let scratch = with_sample();
    symlink("real.igs", scratch.path("a.igs")).unwrap();
    scratch.run(&["convert", "a.xml"]).exits(2).says("already exists");
    scratch.run(&["convert", "a.xml", "-o", "a.igs"]).ok();
    assert!(scratch.path("a.igs").is_symlink());
    assert_eq!(scratch.text("real.igs"), named_sample_iges());
}

#[test]
fn an_input_is_replaced_only_by_force() {
    let scratch = with_sample();
    symlink("a.xml", scratch.path("alias.igs")).unwrap();
    for flags in [&["-o", "./a.xml"][..], &["-o", "alias.igs"], &["--revision", "B"]] {
        scratch.run(&[&["convert", "a.xml"], flags].concat()).exits(2).says("its own input");
    }
    scratch.run(&["convert", "a.xml", "--report", "a.xml"]).exits(2).says("is an input");
    assert_eq!(scratch.text("a.xml"), sample());
    scratch.run(&["convert", "a.xml", "--revision", "B", "--force"]).ok();
    assert!(scratch.text("a.xml").contains("revision=\"B"));
}

#[test]
fn pipes_and_open_descriptors_are_written_as_they_are() {
    let scratch = with_sample();
    let run = shell(&scratch, "mkfifo pipe; cat pipe & $0 convert <(cat a.xml) -o pipe; wait").ok();
    assert_eq!(run.stdout, sample_iges());
    assert!(scratch.path("pipe").metadata().unwrap().file_type().is_fifo());
    shell(&scratch, "echo first > log; ln -s /dev/fd/1 out; $0 convert a.xml -o out >> log").ok();
    assert_eq!(scratch.text("log"), format!("first\n{}", sample_iges()));
}

#[test]
fn a_full_disk_leaves_the_old_file_and_no_other() {
    let scratch = with_sample();
    scratch.write("a.igs", "precious");
    shell(&scratch, "ulimit -f 2; $0 convert a.xml --force").exits(2).says("error: a.igs: ");
    assert_eq!((scratch.text("a.igs").as_str(), scratch.files().len()), ("precious", 2));
    for command in ["convert a.xml -o -", "info a.xml", "completions bash"] {
        shell(&scratch, &format!("$0 {command} > /dev/full")).exits(2).says("error: standard output: ");
    }
    shell(&scratch, "$0 convert a.xml --force 2> /dev/full").ok();
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let scratch = with_sample();
    for command in [&["convert", "a.xml", "-o", "-"][..], &["info", "a.xml"], &["check", "a.xml"], &["man"]] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = Run::from(scratch.command(LEPCONV).args(command).stdout(writer).output().unwrap());
        assert_eq!(run.exits(2).stderr, "");
    }
}

#[test]
fn an_interrupt_leaves_nothing() {
    for signal in ["INT", "TERM"] {
        let scratch = Scratch::new();
        scratch.write("a.xml", generated::board(400));
        // The report is open, and the conversion waits for its reader, when the signal comes.
        let arguments = ["convert", "a.xml", "-o", "-", "--report", "run.json"];
        let mut env = scratch.command("env");
        let mut child = env.args(["--default-signal", LEPCONV]).args(arguments).stdout(Stdio::piped()).spawn().unwrap();
        let mut stdout = child.stdout.take().unwrap();
        stdout.read_exact(&mut [0]).unwrap();
        shell(&scratch, &format!("kill -{signal} {}", child.id())).ok();
        assert!(!child.wait().unwrap().success());
        assert_eq!(scratch.files(), ["a.xml"]);
    }
}
