//! Path tracing: an unbiased estimate of the rendering equation, from one random walk.
//!
//! ```text
//!            light            At each hit a shadow ray samples the lights, and the surface chooses
//!  eye      ╱     ╲           the next direction. Either may find the same light, so multiple
//!     ╲    ┆   ●───●          importance sampling shares it between them. Russian roulette ends
//!      ╲  ┆  ╱                dim paths, and makes those that survive brighter to make up for it.
//!  ──────●──────────
//! ```

use super::bsdf::{Bsdf, Lobe};
use super::context::{Segment, TraceContext};
use super::event::{Event, Roulette, Source, Stop};
use super::sampler::Sampler;
use crate::observer::Observer;

/// A path plays Russian roulette when its throughput is below this.
pub const ROULETTE_THROUGHPUT: f32 = 0.25;

pub fn trace<O: Observer<Event>>(
    context: &mut TraceContext<O>,
    mut segment: Segment,
    sampler: Sampler,
) {
    let pass = context.tracer.surfaces.pass;
    let sky = (Source::Sky, pass.scene.ambient);
    // Entering glass divides the throughput by η², and leaving restores it. Russian roulette
    // ignores that factor, or it would end too many paths inside glass.
    let mut refraction_scale = 1.0;
    while let Some(hit) = context.cast(&segment, sky) {
        let depth = segment.depth;
        if depth == pass.settings.bounces.0 {
            return context.observer.see(|| Event::Stopped(Stop::BounceLimit));
        }
        let choices = sampler.at_vertex(depth + 1);
        let bsdf = Bsdf::new(&hit, -segment.ray.direction);
        let scattered = bsdf.sample(choices.lobe, choices.direction);
        context.sample_lights(&segment, &hit, &bsdf, choices.point);

        let Some(scattered) = scattered else {
            return context.observer.see(|| Event::Stopped(Stop::Absorbed));
        };
        context.observer.see(|| Event::Bounced(scattered));
        segment = segment.followed_by(&hit, &scattered, choices.opacity);
        if scattered.lobe == Lobe::Refracted {
            refraction_scale *= bsdf.eta * bsdf.eta;
        }

        let chance = segment.throughput.max_element() * refraction_scale / ROULETTE_THROUGHPUT;
        if chance < 1.0 && (depth > 0 || chance == 0.0) {
            let survived = choices.roulette < chance;
            context.observer.see(|| Event::Roulette(Roulette { chance, survived }));
            if !survived {
                return;
            }
            segment.throughput /= chance;
        }
    }
}
