//! Whitted's recursive ray tracing: local light with shadow rays, and a tree of further rays for
//! mirrors and glass.
//!
//! ```text
//!  eye     light   mirror ray       A matte or rough surface ends its branch, and an ambient term
//!     ╲      ┆    ╱                 stands in for the light that other surfaces send it.
//!  ─────────●──────────
//!   glass    ╲ refracted ray
//! ```

use super::bsdf::Bsdf;
use super::context::{Segment, TraceContext};
use super::event::{Event, Source, Stop};
use super::sampler::Sampler;
use crate::observer::Observer;
use crate::pipeline::light::pbr::environment;

/// A branch with less throughput than this is not followed, which bounds the size of the tree.
pub const LEAST_THROUGHPUT: f32 = 0.002;

pub fn trace<O: Observer<Event>>(
    context: &mut TraceContext<O>,
    segment: Segment,
    sampler: Sampler,
) {
    let tracer = context.tracer;
    let pass = tracer.surfaces.pass;
    let depth = segment.depth;
    let Some(mut hit) = context.cast(&segment, (Source::Background, tracer.background)) else {
        return;
    };
    if depth == pass.settings.bounces.0 {
        return context.observer.see(|| Event::Stopped(Stop::BounceLimit));
    }
    // Rough glass would need many refracted rays, so all glass is taken to be smooth.
    if hit.material.transmission > 0.0 {
        hit.material.roughness = 0.0;
    }
    let choices = sampler.at_vertex(depth + 1);
    let to_eye = -segment.ray.direction;
    let bsdf = Bsdf::new(&hit, to_eye);

    let [normal, to_eye] = [hit.normal, to_eye].map(|vector| tracer.surfaces.to_view(vector));
    let studio = environment::reflected(&hit.material, normal, to_eye);
    let ambient = if bsdf.is_smooth { studio.body } else { studio.body + studio.highlight };
    context.gather(&segment, Source::Ambient, ambient * pass.scene.ambient, 1.0);
    context.sample_lights(&segment, &hit, &bsdf, choices.point);

    let branches = bsdf.branches().map(|scattered| {
        let scattered = scattered?;
        context.observer.see(|| Event::Bounced(scattered));
        let branch = segment.followed_by(&hit, &scattered, choices.opacity);
        if branch.throughput.max_element() >= LEAST_THROUGHPUT {
            return Some(branch);
        }
        context.observer.see(|| Event::Stopped(Stop::TooFaint));
        None
    });
    for branch in branches.into_iter().flatten() {
        trace(context, branch, sampler);
    }
}
