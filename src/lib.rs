//! A software 3D renderer that you can look inside.
#![allow(dead_code, unused_imports)]

mod cli;
mod error;
mod export;
mod lesson;
mod limits;
mod load;
mod observer;
mod pipeline;
mod progress;
mod scene;
mod term;
mod ui;
mod words;

#[doc(hidden)]
pub use cli::main as run_program;
