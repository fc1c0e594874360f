use crate::facade::format::*;

#[test]
fn a_start_section_may_hold_anything() {
    for words in ["<html>", "%PDF-1.4", "G04 a comment*", "", "\u{e9}"] {
        let latin1: Vec<_> = format!("{words:72}S      1\n").chars().map(|c| c as u8).collect();
        assert_eq!(Format::of_head(&latin1).unwrap(), Format::Iges, "{words}");
    }
}

#[test]
fn the_root_is_found_past_the_prolog() {
    let prolog = "<?xml version='1.0'?><!-- <svg> --><!DOCTYPE x>";
    assert_eq!(Format::of_head(format!("{prolog}<a:IPC-2581/>").as_bytes()).unwrap(), Format::Xml);
    let error = Format::of_head(format!("{prolog}<project>").as_bytes()).unwrap_err();
    assert_eq!(error.message(), "the file is XML with the root element <project>, not IPC-2581 or IGES");
}
