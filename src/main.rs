//! The `rasterscope` command.

fn main() -> std::process::ExitCode {
    rasterscope::run_program()
}
