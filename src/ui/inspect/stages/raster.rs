//! Views of stage 6, Raster: each pixel's triangle, its count of fragments, and its mipmap level.

use std::collections::BTreeSet;

use crate::error::Result;
use crate::lesson::digits;
use crate::pipeline::Pass;
use crate::pipeline::inspect::Owner;
use crate::scene::settings::Filter;
use crate::ui::color::{self, Rgba};
use crate::ui::heat;
use crate::ui::inspect::overlay::Overlay;
use crate::ui::inspect::stage_context::StageContext;
use crate::ui::pixels::picture_of;
use crate::words::{grouped, plural};

/// Overdraw of this many fragments or more gets the brightest colour.
const MAX_OVERDRAW: u32 = 7;
/// This many mipmap levels go once round the colour wheel.
const MIPMAP_HUES: f32 = 7.0;

/// A false colour for a triangle. With several objects, each uses only a third of the colour wheel,
/// so that the objects stay distinct.
pub fn color_of(owner: Option<Owner>, pass: &Pass) -> Rgba {
    let Some(owner) = owner else { return color::DARK };
    let number = owner.triangle.map_or(owner.primitive, u64::from);
    let spread = if pass.instances.len() > 1 { 0.3 } else { 1.0 };
    let hue = color::scattered(owner.instance as u64) + spread * color::scattered(number);
    color::mix(color::DARK, color::of_hue(hue), [1.0, 0.78, 0.56][(number % 3) as usize])
}

pub fn ids(context: &mut StageContext) -> Result<Overlay> {
    let coverage = context.coverage()?;
    let mut overlay = context.overlay(picture_of(context.size(), |_, i| {
        let lit = color::brightness(coverage.frame.picture.pixels[i]);
        color::mix(color::DARK, color_of(coverage.owners[i], context.pass), (0.5 + lit).min(1.0))
    }));
    let visible: BTreeSet<_> = coverage.owned().filter_map(|(_, owner)| owner.triangle).collect();
    let total = context.frame.stats.triangles as usize;
    overlay.note(format!(
        "one colour each: {} of {} own a pixel",
        grouped(visible.len()),
        plural(total, "triangle")
    ));
    Ok(overlay)
}

pub fn overdraw(context: &mut StageContext) -> Result<Overlay> {
    let counts = context.full_coverage()?.fragments;
    let most = counts.iter().copied().max().unwrap_or(0);
    let top = most.clamp(3, MAX_OVERDRAW);
    let heat = |count: u32| {
        if count == 0 { color::DARK } else { heat::color((count - 1) as f32 / (top - 1) as f32) }
    };
    let mut overlay = context.overlay(picture_of(context.size(), |_, i| heat(counts[i])));
    for count in 1..=top {
        overlay.swatch(
            heat(count),
            format!("{count}{}", if count == top && most > top { "+" } else { "" }),
        );
    }
    let sum = counts.iter().map(|&n| f64::from(n)).sum::<f64>();
    let covered = counts.iter().filter(|&&n| n > 0).count();
    overlay.note(format!("{} fragments a pixel", digits(sum / covered.max(1) as f64, 1)));
    Ok(overlay)
}

/// Tints each textured pixel by the mipmap level that it reads.
pub fn mipmaps(context: &mut StageContext) -> Result<Overlay> {
    let coverage = context.coverage()?;
    let level_of = |owner: &Option<Owner>| Some((*owner)?.texture_read(context.pass)?.level);
    let levels: Vec<_> = coverage.owners.iter().map(level_of).collect();
    let hue = |level: f32| color::of_hue(level / MIPMAP_HUES);
    let mut overlay = context.overlay(picture_of(context.size(), |_, i| {
        let pixel = coverage.frame.picture.pixels[i];
        levels[i].map_or(color::faded(pixel), |level| color::tinted(pixel, hue(level)))
    }));
    let read: BTreeSet<_> = levels.iter().flatten().map(|level| level.round() as u32).collect();
    read.iter().for_each(|&level| overlay.swatch(hue(level as f32), level.to_string()));
    overlay.note(match context.scene.settings.filter {
        _ if read.is_empty() => "nothing in view has a texture",
        Filter::Trilinear => "levels; Enter steps into the filter",
        _ => "only trilinear reads smaller levels",
    });
    Ok(overlay)
}
