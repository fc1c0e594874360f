//! Short decimal numbers to text and back, eight digits at a time.
//!
//! Nearly every number on a board has at most eight decimals and fifteen digits, and numbers are most of the bytes
//! of both formats. Whatever is longer is left to the general algorithms of `ryu` and `fast_float2`.

/// One more than eight digits can count.
pub const EIGHT_DIGITS: u64 = 100_000_000;
pub const ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);
/// A one in each byte.
pub const EACH: u64 = 0x0101_0101_0101_0101;

/// Every one of these is exact, so dividing an exact whole number by one rounds correctly.
const POWERS_OF_TEN: [f64; 16] = [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
const WHOLE_POWERS_OF_TEN: [u64; 9] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, EIGHT_DIGITS];

/// The eight digits of a number, one in each byte, the most significant in the lowest.
#[inline]
pub fn spread(value: u64) -> u64 {
    // Splits them all at once: into two halves, four pairs, then eight bytes.
    let halves = (value / 10_000) | ((value % 10_000) << 32);
    let hundreds = ((halves * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let pairs = hundreds | ((halves - hundreds * 100) << 16);
    let tens = ((pairs * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | ((pairs - tens * 10) << 8)
}

/// The number that has these [`spread`] digits.
#[inline]
pub fn gather(digits: u64) -> u64 {
    let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let halves = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    (halves & 0xffff) * 10_000 + (halves >> 32)
}

/// The bits that the leading zeros of [`spread`] digits take. Zero itself keeps one digit.
#[inline]
pub fn leading_bits(digits: u64) -> u32 {
    (digits | 1 << 56).trailing_zeros() & !7
}

/// Appends the first bytes of a word. Copying all eight is faster than counting.
#[inline]
fn push_bytes(text: &mut Vec<u8>, word: u64, count: u32) {
    let length = text.len() + count as usize;
    text.extend_from_slice(&word.to_le_bytes());
    text.truncate(length);
}

/// Appends a number below [`EIGHT_DIGITS`].
#[inline]
pub fn push_whole(text: &mut Vec<u8>, value: u64) {
    let digits = spread(value);
    push_bytes(text, digits >> leading_bits(digits) | ZEROS, 8 - leading_bits(digits) / 8);
}

/// The size of a number in hundred-millionths, if a short decimal is exactly that.
#[derive(Clone, Copy)]
pub struct Short(u64);

impl Short {
    #[inline]
    pub fn of(value: f64) -> Option<Self> {
        // Up to fifteen digits, distinct decimals are distinct `f64`s, so no shorter one reads back equal.
        const MOST_STEPS: f64 = 1e15;
        let steps = (value.abs() * EIGHT_DIGITS as f64 + 0.5).min(MOST_STEPS) as i64;
        (steps as f64 / EIGHT_DIGITS as f64 == value.abs()).then_some(Self(steps as u64))
    }

    /// Appends the fewest digits. A whole number gets a point only if `always_has_point`.
    #[inline(always)]
    pub fn push(self, text: &mut Vec<u8>, always_has_point: bool) {
        let (whole, fraction) = (self.0 / EIGHT_DIGITS, self.0 % EIGHT_DIGITS);
        if whole < 1000 {
            let digits = (whole / 100) | (whole / 10 % 10) << 8 | (whole % 10) << 16;
            let zeros = u32::from(whole < 100) + u32::from(whole < 10);
            let with_point = digits | u64::from_le_bytes(*b"000.\0\0\0\0");
            push_bytes(text, with_point >> (8 * zeros), 4 - zeros);
        } else {
            push_whole(text, whole);
            text.push(b'.');
        }
        if fraction > 0 {
            let decimals = spread(fraction);
            push_bytes(text, decimals | ZEROS, 8 - decimals.leading_zeros() / 8);
        } else if !always_has_point {
            text.pop();
        }
    }
}

/// Continues `value` with the digits from `at`, and gives the offset after them.
#[inline]
pub fn digits(text: &[u8], mut at: usize, mut value: u64) -> (u64, usize) {
    while let Some(digit @ 0..=9) = text.get(at).map(|byte| byte.wrapping_sub(b'0')) {
        (value, at) = (value.wrapping_mul(10).wrapping_add(digit.into()), at + 1);
    }
    (value, at)
}

/// The same, where several digits are likely.
#[inline]
fn many_digits(text: &[u8], at: usize, value: u64) -> (u64, usize) {
    let Some(&bytes) = text.get(at..).and_then(|rest| rest.first_chunk()) else { return digits(text, at, value) };
    let spread = u64::from_le_bytes(bytes) ^ ZEROS;
    // The top bit is set in the first byte that is above 9, and in none before it.
    let count = ((spread.wrapping_add(EACH * 0x76) | spread) & (EACH * 0x80)).trailing_zeros() / 8;
    let added = gather(spread.unbounded_shl(64 - 8 * count));
    let value = value.wrapping_mul(WHOLE_POWERS_OF_TEN[count as usize]).wrapping_add(added);
    if count < 8 { (value, at + count as usize) } else { digits(text, at + 8, value) }
}

/// Finishes a number whose `places` digits, of the value `whole`, end before the point at `point`.
/// Gives its size and the offset after it, unless it has no digits or too many.
#[inline]
pub fn after_point(text: &[u8], point: usize, whole: u64, places: usize) -> Option<(f64, usize)> {
    let (all, end) = many_digits(text, point + 1, whole);
    let decimals = end - point - 1;
    let is_short = (1..POWERS_OF_TEN.len()).contains(&(places + decimals));
    is_short.then(|| (all as i64 as f64 / POWERS_OF_TEN[decimals], end))
}

/// The number that the text starts with, and its length.
#[inline]
pub fn parse_start(text: &[u8]) -> Option<(f64, usize)> {
    let first = usize::from(text.first() == Some(&b'-'));
    let (whole, point) = digits(text, first, 0);
    let short = match text.get(point) {
        Some(b'.') => after_point(text, point, whole, point - first),
        _ => (1..POWERS_OF_TEN.len()).contains(&(point - first)).then_some((whole as i64 as f64, point)),
    };
    match short {
        Some((size, end)) if !matches!(text.get(end), Some(b'e' | b'E')) => {
            Some((if first == 1 { -size } else { size }, end))
        }
        _ => parse_long(text),
    }
}

#[cold]
fn parse_long(text: &[u8]) -> Option<(f64, usize)> {
    fast_float2::parse_partial(text).ok()
}
