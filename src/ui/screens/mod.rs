//! The small screens that open over another.

mod finder;
mod help;
mod reader;
mod save;

pub use finder::Finder;
pub use help::help;
pub use reader::warnings;
pub use save::Save;
