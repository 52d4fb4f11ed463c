//! Poses a whole model. The latest poses are kept, so that the picture, its shadow maps and every
//! other pass at one time share the same meshes.

use std::collections::HashMap;
use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use glam::{DMat4, DVec3};

use super::{Clip, NodePose, Rig};
use crate::scene::{Bounds, Model, Object, Part};

/// Poses are kept for this many instants: the frame being drawn, and the one being inspected.
const CACHED_TIMES: usize = 2;
/// The most poses that are kept, for a crowd whose members play different clips.
const CACHED_POSES: usize = 32;

/// A clip's extent is measured at this many poses a second, unless the next two constants say
/// otherwise.
const SAMPLES_PER_SECOND: f32 = 30.0;
const MIN_SAMPLES: usize = 8;
/// About this many vertices are posed in all.
const SAMPLED_VERTICES: usize = 1_000_000;

/// What has been computed from a model's rig. A clone starts empty, as its parts may then change.
#[derive(Default)]
pub struct PoseCache(Mutex<Cached>);

#[derive(Default)]
struct Cached {
    /// The oldest first.
    poses: Vec<CachedPose>,
    extents: HashMap<usize, Extent>,
}

struct CachedPose {
    clip: usize,
    time: f32,
    model: Arc<Model>,
}

/// The space that a model sweeps through during a clip, in model space.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    pub bounds: Bounds,
    /// A sphere of this radius about the centre of `bounds` holds it too.
    pub radius: f32,
}

impl Clone for PoseCache {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl fmt::Debug for PoseCache {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("PoseCache")
    }
}

impl PoseCache {
    /// The lock is never held while posing, so a slow background thread cannot hold up a frame.
    fn lock(&self) -> MutexGuard<'_, Cached> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Cached {
    fn find(&self, clip: usize, time: f32) -> Option<Arc<Model>> {
        let is_wanted = |pose: &&CachedPose| (pose.clip, pose.time) == (clip, time);
        self.poses.iter().find(is_wanted).map(|pose| pose.model.clone())
    }

    fn keep(&mut self, pose: CachedPose) {
        self.poses.push(pose);
        let instants = self.poses.chunk_by(|a, b| a.time == b.time).rev().take(CACHED_TIMES);
        let kept = instants.map(<[_]>::len).sum::<usize>().min(CACHED_POSES);
        self.poses.drain(..self.poses.len() - kept);
    }
}

impl Object {
    /// The clip that the object plays.
    pub(crate) fn clip(&self) -> Option<&Clip> {
        self.model.clips().get(self.animation?)
    }

    /// The object's model as its clip poses it at `time`. The parts are the same ones, in the same
    /// order. `fit` still goes by the rest pose, so that the model keeps its size as it moves.
    pub(crate) fn model_at(&self, time: f32) -> Arc<Model> {
        let model = &self.model;
        let (Some(rig), Some(index), Some(clip)) = (&model.rig, self.animation, self.clip()) else {
            return model.clone();
        };
        let time = if time.is_finite() { time } else { 0.0 };
        if let Some(posed) = model.poses.lock().find(index, time) {
            return posed;
        }
        let posed = Arc::new(model.posed(rig, &self.nodes_at(clip.looped(time))));
        model.poses.lock().keep(CachedPose { clip: index, time, model: posed.clone() });
        posed
    }

    /// The nodes of the model's rig at `time`, or none if it has no rig.
    pub(crate) fn pose_at(&self, time: f32) -> Vec<NodePose> {
        self.nodes_at(self.clip().map_or(0.0, |clip| clip.looped(time)))
    }

    fn nodes_at(&self, time_in_clip: f32) -> Vec<NodePose> {
        let pose = |rig: &Arc<Rig>| rig.pose(self.clip(), time_in_clip, &mut ());
        self.model.rig.as_ref().map(pose).unwrap_or_default()
    }

    /// The space that the model takes during the whole of its clip, if it plays one.
    pub(crate) fn clip_extent(&self) -> Option<Extent> {
        let model = &self.model;
        let index = self.animation?;
        if let Some(&extent) = model.poses.lock().extents.get(&index) {
            return Some(extent);
        }
        let extent = model.measure(model.rig.as_ref()?, self.clip()?);
        model.poses.lock().extents.insert(index, extent);
        Some(extent)
    }
}

impl Model {
    pub(crate) fn clips(&self) -> &[Clip] {
        self.rig.as_ref().map_or(&[], |rig| &rig.clips)
    }

    /// A part whose shape the pose leaves alone keeps its mesh, and so all that is cached for it.
    fn posed(&self, rig: &Rig, pose: &[NodePose]) -> Self {
        let model_from_file = self.model_from_file();
        let posed_part = |part: &Part| {
            let (mesh, file_from_mesh) = match &part.binding {
                Some(binding) if binding.changes_shape(rig, pose) => binding.posed(rig, pose),
                Some(binding) if binding.skin.is_none() && pose[binding.node].moved => {
                    (part.mesh.clone(), binding.file_from_rigid_mesh(pose))
                }
                _ => return part.clone(),
            };
            let matrix = model_from_file * file_from_mesh;
            // If a key makes the matrix huge or not a number, the part shrinks to a point.
            let is_usable = matrix.to_cols_array().iter().all(|entry| entry.abs() < 1e12);
            let matrix = if is_usable { matrix } else { DMat4::from_scale(DVec3::ZERO) };
            Part { mesh, model_from_mesh: matrix.as_mat4(), ..part.clone() }
        };
        let parts = self.parts.iter().map(posed_part).collect();
        Self { file_from_model: self.file_from_model, ..Self::from_parts(parts) }
    }

    fn measure(&self, rig: &Rig, clip: &Clip) -> Extent {
        let vertices: usize = self.parts.iter().map(|part| part.mesh.vertices.len()).sum();
        let affordable = SAMPLED_VERTICES / (vertices + 10 * rig.nodes.len()).max(500);
        let wanted = (clip.seconds * SAMPLES_PER_SECOND) as usize;
        let samples = wanted.min(affordable).max(MIN_SAMPLES);
        let sphere_at = |sample: usize| {
            let time = clip.seconds * (sample as f32 / samples as f32);
            let posed = self.posed(rig, &rig.pose(Some(clip), time, &mut ()));
            (posed.bounds, posed.radius(vertices <= SAMPLED_VERTICES))
        };
        let spheres: Vec<_> = (0..=samples).map(sphere_at).collect();
        let bounds = spheres.iter().fold(Bounds::EMPTY, |all, &(bounds, _)| all.union(bounds));
        let reach =
            |&(own, radius): &(Bounds, f32)| own.centre().distance(bounds.centre()) + radius;
        let radius = spheres.iter().map(reach).fold(0.0, f32::max);
        Extent { bounds, radius: radius.min(bounds.size().length() / 2.0) }
    }
}
