use std::fs;
use std::io::Write;

use crate::cli::output::staged::*;

#[test]
fn a_hidden_name_is_gone_after_a_commit_or_a_drop() {
    let folder = tempfile::tempdir().unwrap();
    let target = folder.path().join("a.igs");
    for (text, commit) in [("whole", true), ("part", false)] {
        let mut staged = Staged::under_hidden_name(target.clone()).unwrap();
        staged.file().write_all(text.as_bytes()).unwrap();
        assert!(hidden_names().iter().any(|name| name.starts_with(folder.path()) && name.exists()));
        if commit {
            staged.commit().unwrap();
        }
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    assert_eq!(fs::read_to_string(target).unwrap(), "whole");
}
