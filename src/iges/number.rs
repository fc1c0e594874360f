//! Numbers as text (IGES 2.2.2).

use crate::decimal::{EACH, EIGHT_DIGITS, Short, ZEROS, gather, leading_bits, push_whole, spread};

#[inline]
pub fn push_integer(text: &mut Vec<u8>, value: i64) {
    if (0..EIGHT_DIGITS as i64).contains(&value) {
        push_whole(text, value as u64);
    } else {
        text.extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
    }
}

/// Appends the shortest digits that read back equal, always with a point. The value must be finite.
#[inline]
pub fn push_real(text: &mut Vec<u8>, value: f64) {
    let Some(short) = Short::of(value) else { return push_long_real(text, value) };
    if value.is_sign_negative() {
        text.push(b'-');
    }
    short.push(text, true);
}

#[cold]
fn push_long_real(text: &mut Vec<u8>, value: f64) {
    let mut buffer = ryu::Buffer::new();
    let spelled = buffer.format_finite(value);
    let Some((mantissa, exponent)) = spelled.split_once('e') else { return text.extend_from_slice(spelled.as_bytes()) };
    for part in [mantissa, if mantissa.contains('.') { "D" } else { ".D" }, exponent] {
        text.extend_from_slice(part.as_bytes());
    }
}

/// A directory field: the number, right-justified in eight columns. It must fit.
#[inline]
pub fn field(value: i32) -> [u8; 8] {
    const BLANKS: u64 = u64::from_le_bytes([b' '; 8]);
    if value < 0 {
        let mut field = field(value.saturating_neg());
        field[field.iter().rposition(|&byte| byte == b' ').unwrap_or(0)] = b'-';
        return field;
    }
    let digits = spread(value as u64 % EIGHT_DIGITS);
    (digits | BLANKS | (ZEROS << leading_bits(digits))).to_le_bytes()
}

/// The integer in a directory field, wherever it stands; a blank field is 0.
#[inline]
pub fn field_value(field: [u8; 8]) -> Option<i32> {
    let bytes = u64::from_le_bytes(field);
    // Blanks and digits differ in one bit of the upper half, and a blank's lower half is zero.
    let (digits, is_digit) = (bytes & (EACH * 0x0f), (bytes >> 4) & EACH);
    let plain = bytes & (EACH * 0xe0) == EACH * 0x20
        && digits & !(is_digit * 0x0f) == 0
        && (digits + EACH * 6) & (EACH * 0x10) == 0
        && (field[7] != b' ' || is_digit == 0);
    if !plain {
        return integer(&field);
    }
    Some(gather(digits) as i32)
}

/// An integer between blanks; blanks alone are 0.
pub fn integer(text: &[u8]) -> Option<i32> {
    match text.trim_ascii() {
        [] => Some(0),
        digits => str::from_utf8(digits).ok()?.parse().ok(),
    }
}
