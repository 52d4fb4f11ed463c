//! Shadow maps.

use super::SurfacePoint;
use crate::error::Result;
use crate::pipeline::Pass;
use crate::pipeline::fast::FastPath;
use crate::progress::Progress;

#[derive(Clone, Debug)]
pub struct Shadows;

pub fn cast(_pass: &Pass, _fast: &mut FastPath, _progress: &Progress) -> Result<Option<Shadows>> {
    Ok(None)
}

impl Shadows {
    /// The share of a lamp's light that reaches a point.
    pub fn lit_share(&self, _lamp: usize, _point: &SurfacePoint) -> f32 {
        1.0
    }
}
