//! Culling: dropping whole objects and faces that cannot be seen. None of it may change the picture.

pub mod backface;
pub mod frustum;

use crate::error::Result;
use crate::observer::Observer;
use crate::pipeline::fast::FastPath;
use crate::pipeline::{Event, Pass, Stats};

/// Why an instance was dropped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    Frustum,
    Portals,
    Occlusion,
}

/// The indices of the instances to draw, in order.
pub fn keep(
    pass: &Pass,
    _fast: &mut FastPath,
    stats: &mut Stats,
    observer: &mut impl Observer<Event>,
) -> Result<Vec<usize>> {
    let mut kept: Vec<usize> = (0..pass.instances.len()).collect();
    if pass.settings.frustum_cull {
        kept.retain(|&index| {
            let instance = &pass.instances[index];
            let outside =
                frustum::is_outside(instance.mesh.bounds().corners().map(|corner| instance.to_clip(corner)));
            if outside {
                stats.by_frustum.instances += 1;
                stats.by_frustum.triangles += instance.ids().len() as u64;
                observer.see(|| Event::Culled { instance: index, reason: Reason::Frustum });
            }
            !outside
        });
    }
    Ok(kept)
}
