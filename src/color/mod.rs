//! Colour spaces that the loaders, the renderer, the terminal and the lessons all use.

pub mod oklab;
pub mod srgb;
pub mod xterm;

/// Red, green and blue as sRGB bytes.
pub type Rgb = [u8; 3];

/// Reads `rrggbb`, which is exactly six hexadecimal digits.
#[cfg(feature = "load")]
pub fn from_hex(digits: &str) -> Option<Rgb> {
    // `from_str_radix` alone would also accept a sign.
    let is_valid = digits.len() == 6 && digits.bytes().all(|byte| byte.is_ascii_hexdigit());
    let [_, channels @ ..] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
    is_valid.then_some(channels)
}
