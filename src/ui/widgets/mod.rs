//! Small parts that screens are built from.

mod field;
mod hints;
mod text;

pub use field::Field;
pub use hints::hint_line;
pub use text::{ends, fitted, header, lines, wrap};
