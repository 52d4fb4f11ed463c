//! Reads models, textures and scene files.
//!
//! ```text
//! Resolver → Input → unpack → Format ─┬→ obj, gltf, ... → RawMesh → Model → framing ─┬→ Scene
//!                                     └→ scene_file, which names models and textures ┘
//! ```
//!
//! A reader takes an `Input`, which is the bytes of one file, and a `LoadContext`, through which it
//! reaches any other file. It does not know whether they are on disk, in an archive or in memory.
//! `models` chooses the reader, and `open` holds the entry points.
//!
//! A file that is damaged but usable is read, with a [`Warning`]. One that is not usable gives an
//! error that names it.

mod assemble;
mod cameras_and_lights;
mod clip_choice;
mod context;
mod demos;
mod derived_maps;
#[cfg(feature = "fbx")]
mod fbx;
mod folder;
mod format;
mod framing;
mod gltf;
mod input;
mod ktx2;
mod lines;
mod models;
mod obj;
mod off;
mod open;
mod parallel;
mod ply;
mod raw_mesh;
mod resolver;
mod rig_limits;
mod scene_file;
mod stl;
mod stl_colors;
mod subtree;
#[cfg(test)]
mod tests;
mod text;
mod texture;
mod texture_budget;
mod three_mf;
mod unpack;
mod unsupported;
mod warnings;
mod xyz;

pub use clip_choice::{choose_clip, is_framed, set_clip};
pub use demos::demos;
pub use folder::{archive_holding, is_folder, models_in};
pub use framing::set_up_axis;
pub use open::{Loaded, Options, demo, model, model_from_bytes, open, scene_from_bytes};
pub use resolver::Memory;
pub use scene_file::scene_text;
pub use warnings::Warning;
