//! The largest inputs that are accepted. Each limit is checked before anything of that size is
//! allocated.

/// The size of a file, or of what it unpacks to.
pub const FILE_BYTES: u64 = 2 << 30;
/// The triangles of a whole scene, with every instance counted.
pub const TRIANGLES: u64 = 50_000_000;
/// The nodes and meshes of a model, with every instance counted.
pub const PARTS: u64 = 2_000_000;
/// The joints of one skin.
pub const JOINTS: usize = 65_536;
/// The joints that move one vertex. Any more are left out, with a warning.
pub const JOINTS_PER_VERTEX: usize = 32;
/// The morph targets of one mesh.
pub const MORPH_TARGETS: usize = 4_096;
/// Morph targets times their vertices, plus the joints of each skinned part, over a whole model.
pub const DISPLACEMENTS: u64 = 100_000_000;
/// The keys of all the clips of a model. Each morph weight and each tangent counts as a key.
pub const KEYFRAMES: u64 = 50_000_000;
pub const TEXTURE_SIDE: u32 = 16_384;
/// The decoded textures of a scene, with their mipmaps. Past this the largest are halved.
pub const TEXTURE_BYTES: u64 = 1 << 30;
pub const PICTURE_PIXELS: u64 = 64_000_000;
/// This keeps snapped window coordinates, including those in the guard band, exact in an `f32`.
pub const PICTURE_SIDE: u32 = 32_768;
/// The frames of an animation.
pub const FRAMES: u32 = 10_000;
/// How deeply a model's nodes, or the objects of a scene file, may be nested.
pub const NODE_DEPTH: usize = 1_000;
pub const LESSON_COORDINATE: f64 = 10_000.0;
pub const LESSON_VERTICES: usize = 200;
pub const BSP_TRIANGLES: usize = 20_000;
pub const NEWELL_TRIANGLES: usize = 2_000;
/// How many polygons those triangles may be split into.
pub const BSP_PIECES: usize = 400_000;
pub const NEWELL_PIECES: usize = 30_000;
