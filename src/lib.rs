//! A software 3D renderer that you can look inside.
//!
//! Most people want the `rasterscope` command, with its viewer and lessons. This library offers the
//! same renderer to other programs: open or build a [`Scene`], then draw it to pixels with a
//! [`Renderer`], or into a ratatui program with a `SceneView`.
//!
//! ```
//! use rasterscope::{Geometry, Material, Model, Object, Renderer, Scene, Vec3};
//!
//! let corners = vec![Vec3::new(-1.0, -1.0, 0.0), Vec3::new(1.0, -1.0, 0.0), Vec3::Y];
//! let red = Material::colored(Vec3::new(1.0, 0.0, 0.0));
//! let triangle = Model::new(Geometry::new(corners, vec![[0, 1, 2]]), red)?;
//!
//! let mut scene = Scene::default();
//! scene.objects.push(Object::new(triangle));
//! scene.settings.set("shading", "none")?;
//!
//! let mut renderer = Renderer::new();
//! let picture = renderer.render(&scene, 64, 48)?;
//! assert_eq!(picture.pixel(32, 24), Some([255, 0, 0]));
//! # Ok::<(), rasterscope::Error>(())
//! ```
//!
//! Space is right-handed with y up, and a face's front is the side from which its corners run
//! counter-clockwise. Colours are display values from 0 to 1, and angles are in degrees. Under
//! physically based or traced light, the colour of a light is linear instead.
//!
//! What is documented here keeps working in every later release. Types gain fields, so start from a
//! constructor or from `default()`, and then set what differs.
//!
//! # Cargo features
//!
//! Without default features, the crate has scenes built in code and the renderer.
//!
//! - `load` adds model files, scene files and the demos, such as `Scene::open`.
//! - `widget` adds `SceneView`, for ratatui.
//! - `cli` adds both of those and the `rasterscope` command.
//! - `fbx` adds `load` and FBX files, and needs a C compiler.
//!
//! The default is `cli` and `fbx`.

// Much of the pipeline reports to the viewer and the lessons, which only `cli` builds.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

#[cfg(feature = "cli")]
mod cli;
mod color;
mod error;
#[cfg(feature = "cli")]
mod export;
#[cfg(feature = "cli")]
mod lesson;
mod library;
mod limits;
#[cfg(feature = "load")]
mod load;
mod observer;
mod parallel;
mod picture;
mod pipeline;
mod progress;
mod scene;
#[cfg(feature = "widget")]
mod term;
#[cfg(feature = "cli")]
mod ui;
mod words;

pub use glam::{Mat4, Vec2, Vec3};

#[doc(hidden)]
#[cfg(feature = "cli")]
pub use cli::{ProgramAllocator, main as run_program};
pub use error::{Error, ErrorKind, Result};
pub use library::{
    AnimationInfo, CancelToken, Geometry, Pick, RenderOptions, RenderOutput, SettingInfo,
};
#[cfg(feature = "widget")]
pub use library::{Colors, Glyphs, SceneView};
pub use pipeline::{Picture, Renderer};
pub use scene::{
    Bounds, Camera, Light, LightKind, Material, Model, Object, ObjectId, Projection, Scene,
    Settings, Transform,
};
