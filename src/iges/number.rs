//! Numbers as text (IGES 2.2.2).

/// One more than eight digits can count. Nearly every length on a board has no more decimals.
const EIGHT_DIGITS: u64 = 100_000_000;
const ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);

/// The eight digits of a number, one in each byte, the most significant in the lowest.
#[inline]
fn spread(value: u64) -> u64 {
    // Splits them all at once: into two halves, four pairs, then eight bytes.
    let halves = (value / 10_000) | ((value % 10_000) << 32);
    let hundreds = ((halves * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let pairs = hundreds | ((halves - hundreds * 100) << 16);
    let tens = ((pairs * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | ((pairs - tens * 10) << 8)
}

/// The bits that the leading zeros of [`spread`] digits take. Zero itself keeps one digit.
#[inline]
fn leading_bits(digits: u64) -> u32 {
    (digits | 1 << 56).trailing_zeros() & !7
}

/// Appends [`spread`] digits, less some at the end. Copying all eight is faster than counting.
#[inline]
fn push_digits(text: &mut Vec<u8>, digits: u64, unwanted: u32) {
    text.extend_from_slice(&(digits | ZEROS).to_le_bytes());
    text.truncate(text.len() - unwanted as usize);
}

#[inline]
pub fn push_integer(text: &mut Vec<u8>, value: i64) {
    if (0..EIGHT_DIGITS as i64).contains(&value) {
        let digits = spread(value as u64);
        push_digits(text, digits >> leading_bits(digits), leading_bits(digits) / 8);
    } else {
        text.extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
    }
}

/// Appends the shortest digits that read back equal, always with a point. The value must be finite.
#[inline]
pub fn push_real(text: &mut Vec<u8>, value: f64) {
    /// Up to fifteen digits, distinct decimals are distinct `f64`s, so no shorter one reads back equal.
    const MOST_STEPS: f64 = 1e15;
    let steps = (value.abs() * EIGHT_DIGITS as f64 + 0.5).min(MOST_STEPS) as i64;
    if steps as f64 / EIGHT_DIGITS as f64 != value.abs() {
        return push_long_real(text, value);
    }
    if value.is_sign_negative() {
        text.push(b'-');
    }
    push_integer(text, (steps as u64 / EIGHT_DIGITS) as i64);
    text.push(b'.');
    let decimals = spread(steps as u64 % EIGHT_DIGITS);
    push_digits(text, decimals, decimals.leading_zeros() / 8);
}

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
    const EACH: u64 = 0x0101_0101_0101_0101;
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
    let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let halves = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    Some(((halves & 0xffff) * 10_000 + (halves >> 32)) as i32)
}

/// An integer between blanks; blanks alone are 0.
pub fn integer(text: &[u8]) -> Option<i32> {
    match text.trim_ascii() {
        [] => Some(0),
        digits => str::from_utf8(digits).ok()?.parse().ok(),
    }
}
