//! The command line: a file per subcommand.

use std::process::ExitCode;

/// Runs the `rasterscope` command with this process's arguments.
pub fn main() -> ExitCode {
    ExitCode::FAILURE
}
