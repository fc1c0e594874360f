use std::io::Write;

use crate::Input;

#[test]
fn a_large_file_is_read_whole_with_or_without_a_wrapping() {
    let lines: String = (0..400_001).map(|line| format!("<!--{line:06}-->\n")).collect();
    let xml = format!("<IPC-2581>{lines}</IPC-2581>\n").into_bytes();
    let mut stored = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::none());
    stored.write_all(&xml).unwrap();
    for content in [&xml, &xml[..xml.len() - 1], &stored.finish().unwrap()] {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, content).unwrap();
        let read = Input::open(&file).unwrap().bytes;
        assert!(read == xml[..xml.len().min(content.len())]);
    }
}
