//! Views of stage 7, Visibility: the depth buffer at full size, the order in which the visible
//! primitives were drawn, and the regions at the top of the BSP tree.

use crate::error::Result;
use crate::ui::bsp_slot::Slot;
use crate::ui::color;
use crate::ui::heat;
use crate::ui::inspect::bsp::regions::{RegionMap, RegionOrder};
use crate::ui::inspect::overlay::{LegendEntry, Overlay};
use crate::ui::inspect::stage_context::StageContext;
use crate::ui::pixels::picture_of;
use crate::words::grouped;

pub fn depth(context: &StageContext) -> Overlay {
    let range = context.inspection.scale.fitted(&context.frame.depth, &context.pass.view);
    let mut overlay =
        context.overlay(range.heatmap(&context.frame.depth, context.size(), context.size()));
    let from = format!("near {}", range.label(range.near));
    let to = format!("{} far", range.label(range.far));
    overlay.legend.push(LegendEntry::Ramp { from, to, rising: false });
    overlay.note(range.unit_name());
    if !context.frame.translucent_depth.is_empty() {
        overlay.note("translucent faces write no depth");
    }
    overlay
}

pub fn bsp_regions(context: &StageContext) -> Overlay {
    let StageContext { frame, pass, .. } = *context;
    let Some(tree) = &context.inspection.tree else { return context.dimmed_overlay(0.5) };
    let map = RegionMap::new(tree, &pass.view, frame.surface_depth(), context.size());
    let mut overlay = context.overlay(map.picture(&frame.picture, Slot::ROOT));
    overlay.note("far to near:");
    for (number, region) in RegionOrder::new(tree, pass.view.eye().as_dvec4()).regions() {
        overlay.swatch(region.color(), format!("{number} {}", region.name()));
        if let Some(middle) = map.middle_of(region) {
            overlay.centered_label(middle, number.to_string(), region.color());
        }
    }
    overlay
}

pub fn order(context: &mut StageContext) -> Result<Overlay> {
    let coverage = context.full_coverage()?;
    let total = coverage.frame.stats.primitives;
    let heat =
        |primitive: u64| heat::color(primitive as f32 / total.saturating_sub(1).max(1) as f32);
    let mut overlay = context.overlay(picture_of(context.size(), |_, i| {
        coverage.owners[i].map_or(color::DARK, |owner| heat(owner.primitive))
    }));
    overlay.legend.push(LegendEntry::Ramp {
        from: "drawn first".into(),
        to: "last".into(),
        rising: true,
    });
    overlay.note(format!("of {} primitives", grouped(total)));
    Ok(overlay)
}
