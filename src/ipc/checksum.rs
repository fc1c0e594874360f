//! The MD5 trailer of IEC 61182-2, 4.1.2: a digest of the root element, in base64, straight after it.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use md5::{Digest, Md5};

/// What a file's trailer says of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Checksum {
    #[default]
    Absent,
    Valid,
    Wrong,
}

/// Parts the XML from the trailer, if something that could be one follows the last tag.
pub(super) fn split(text: &str) -> (&str, Option<&str>) {
    let Some(last) = memchr::memrchr(b'>', text.as_bytes()) else { return (text, None) };
    let (xml, trailer) = text.split_at(last + 1);
    // Some tools pad a file with zeros or end it with Ctrl-Z.
    let trailer = trailer.trim_matches(|c: char| c.is_whitespace() || c == '\0' || c == '\u{1a}');
    let is_base64 = trailer.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+/=".contains(&byte));
    if is_base64 { (xml, Some(trailer).filter(|trailer| !trailer.is_empty())) } else { (text, None) }
}

pub(super) fn trailer(digest: Md5) -> String {
    BASE64_STANDARD.encode(digest.finalize())
}

pub(super) fn matches(root: &[u8], stated: &str) -> bool {
    trailer(Md5::new_with_prefix(root)).trim_end_matches('=') == stated.trim_end_matches('=')
}
