//! The probe's panel: the pixel's colour, the list of its fragments, and the chosen fragment's
//! details, starting at the active stage.

use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::report::{Entry, sections};
use super::{Probe, ProbeResult, path_report, ruler};
use crate::pipeline::inspect::PixelPaths;
use crate::pipeline::output::{ColorSpace, ToneMapping};
use crate::scene::Scene;
use crate::scene::settings::{Draw, Stage};
use crate::ui::inspect::InspectedFrame;
use crate::ui::inspect::panel_text::{PanelText, fixed};
use crate::ui::keymap::{self, Action, Way};
use crate::ui::pixels::color_at;
use crate::ui::widgets::{fitted, fitted_in_middle, scrolled};
use crate::words::{grouped, plural};

/// The columns of an entry's row besides its label and its verdict.
const FIXED_COLUMNS: usize = 13;
const LONGEST_VERDICT: usize = 8;

impl Probe {
    pub fn panel(
        &self,
        inspected: &InspectedFrame,
        stage: Stage,
        mut panel: PanelText,
    ) -> (String, Vec<Line<'static>>) {
        let Some(probed) = &inspected.result.probed else { return panel.titled("Probe") };
        if let Some((field, error)) = &self.typing {
            let typed = field.line(panel.width.saturating_sub(12) as u16, panel.theme);
            panel.push(Line::from_iter([Span::raw("Go to x,y: ")].into_iter().chain(typed.spans)));
            error.iter().for_each(|error| panel.paragraph(&error.to_string(), panel.theme.bad));
        }
        summary(probed, inspected, &mut panel);
        if let Some(start) = self.start {
            ruler::describe(start, probed.point, inspected.frame.scene.units, &mut panel);
        } else if self.awaits_start {
            let key = keymap::label(&[Action::Measure], panel.theme);
            let prompt = format!("Move to the first point with the arrows, and press {key} again.");
            panel.paragraph(&prompt, panel.theme.warning);
        }
        match probed.paths_and_chosen() {
            Some((paths, chosen)) => list_paths(paths, chosen, &inspected.frame.scene, &mut panel),
            None => list(probed, &inspected.frame.scene, &mut panel),
        }
        let chosen = probed.chosen.and_then(|index| probed.entries.get(index));
        if let Some(part) = chosen.and_then(|entry| entry.part.as_deref()) {
            let name = fitted_in_middle(part, panel.width.saturating_sub(5));
            panel.push(vec![Span::styled("part ", panel.theme.faint), Span::raw(name)]);
        }
        // Only filled triangles are checked, since lines and points are meant to show over their
        // surface.
        if let Some(hidden) = Entry::wrongly_hidden(&probed.entries)
            .filter(|_| inspected.frame.scene.settings.draw == Draw::Fill)
        {
            panel.paragraph(
                &format!("Wrong: {} {} is nearer.", hidden.name, hidden.number()),
                panel.theme.bad,
            );
        }
        self.details(probed, inspected, stage, &mut panel);
        panel.titled(format!("Probe · pixel {},{}", probed.history.pixel.x, probed.history.pixel.y))
    }

    fn details(
        &self,
        probed: &ProbeResult,
        inspected: &InspectedFrame,
        stage: Stage,
        panel: &mut PanelText,
    ) {
        let Some(chosen) = probed.chosen else {
            return panel.paragraph(
                "Nothing reached this pixel, so it has the background's colour.",
                panel.theme.faint,
            );
        };
        let mut sections = sections(
            &probed.entries,
            chosen,
            probed.fragment_trace.as_ref(),
            &inspected.frame.scene,
            panel.width,
        );
        let mut stage = stage;
        if let Some((paths, chosen)) = probed.paths_and_chosen() {
            sections.extend(path_report::sections(
                paths,
                chosen,
                &inspected.frame.scene,
                panel.width,
            ));
            stage = Stage::Light;
        }
        let first_of = |stage| sections.iter().position(|section| section.stage == stage);
        // Without blends, Output has no section. Lighting comes first, as it explains the colour.
        let own = first_of(stage).or(first_of(Stage::Light));
        let first = own.unwrap_or(0) as isize + self.section_offset;
        let first = first.rem_euclid(sections.len() as isize) as usize;
        sections.rotate_left(first);
        for (index, mut section) in sections.into_iter().enumerate() {
            let room = panel.room().saturating_sub(1);
            if section.rows.len() > room && (index > 0 || room < 2) {
                let next = format!(
                    "{}: {}",
                    keymap::label(&[Action::Page(Way::Forward)], panel.theme),
                    section.title
                );
                return panel.lines.extend(
                    (panel.room() > 0)
                        .then(|| Line::styled(fitted(&next, panel.width), panel.theme.faint)),
                );
            }
            if section.rows.len() > room {
                let left_out = section.rows.len() - room + 1;
                section.rows.splice(
                    room - 2..section.rows.len() - 1,
                    [format!("  and {left_out} more rows")],
                );
            }
            panel.heading(&section.title);
            section.rows.into_iter().for_each(|row| panel.push(row));
        }
    }
}

fn summary(probed: &ProbeResult, inspected: &InspectedFrame, panel: &mut PanelText) {
    let history = &probed.history;
    let theme = panel.theme;
    let color @ [r, g, b, _] = color_at(&inspected.frame.picture, history.pixel);
    let counts = match (inspected.frame.paths(), inspected.frame.stats.passes) {
        (Some(paths), _) => plural(paths as usize, path_report::noun(&inspected.frame.scene)),
        (None, passes @ 2..) => format!("mean of {passes} passes"),
        _ => plural(history.hits.len(), "fragment"),
    };
    let bytes = format!(" {r} {g} {b}");
    let width = panel.width.saturating_sub(2 + bytes.len());
    panel.push(vec![
        theme.swatch(color),
        theme.swatch(color),
        bytes.into(),
        Span::styled(format!("{counts:>width$}"), theme.faint),
    ]);
}

/// Lists the entries around the chosen one, in about a third of the remaining rows.
fn list(probed: &ProbeResult, scene: &Scene, panel: &mut PanelText) {
    let count = probed.entries.len();
    let chosen = probed.chosen.unwrap_or(0);
    let rows = (panel.room() / 3).max(3).min(count);
    let labels = labels(&probed.entries, scene.objects.len() == 1, panel.width);
    for index in scrolled(chosen, count, rows) {
        panel.push(row(&probed.entries[index], &labels[index], index == chosen, panel));
    }
    let omitted = probed.history.omitted;
    if rows < count {
        let more = if omitted > 0 {
            format!(", and {} not kept", grouped(omitted))
        } else {
            String::new()
        };
        panel.push(Span::styled(
            format!("  {} of {}{more}", chosen + 1, grouped(count)),
            panel.theme.faint,
        ));
    }
}

/// Lists the paths around the chosen one, each with its number of rays and its light.
fn list_paths(paths: &PixelPaths, chosen: usize, scene: &Scene, panel: &mut PanelText) {
    let theme = panel.theme;
    let rows = (panel.room() / 4).max(1).min(paths.recorded.len());
    for index in scrolled(chosen, paths.recorded.len(), rows) {
        let path = &paths.recorded[index];
        let shown = ToneMapping::new(&scene.settings).apply(path.radiance());
        let name = format!(" {} {}", path_report::noun(scene), index + 1);
        let rays = plural(path.rays.len(), "ray");
        let room = panel.width.saturating_sub(name.len() + 9);
        panel.push(vec![
            theme.pointer(index == chosen),
            theme.swatch(ColorSpace::Linear.to_bytes(shown)),
            Span::styled(name, if index == chosen { theme.title } else { theme.text }),
            Span::styled(format!("{rays:>room$}"), theme.faint),
            path_report::grey(path.radiance()).into(),
        ]);
    }
}

/// Each entry's name and number, padded to one width. Long ones take the columns that the verdicts
/// leave free. If that is not enough, the name of a scene's only object is left out.
fn labels(entries: &[Entry], is_only_object: bool, width: usize) -> Vec<String> {
    let widest = |of: fn(&Entry) -> usize| entries.iter().map(of).max().unwrap_or(0);
    let room_beside = |verdict| width.saturating_sub(FIXED_COLUMNS + verdict);
    let wanted = widest(|entry| entry.name.width() + 1 + entry.number().len());
    let available = room_beside(widest(|entry| entry.verdict.name().len()));
    let omits_name = is_only_object && wanted > available;
    let room = if omits_name { 0 } else { wanted.min(available) }.max(room_beside(LONGEST_VERDICT));
    let label = |entry: &Entry| {
        let number = entry.number();
        let name = fitted(&entry.name, room.saturating_sub(number.len() + 1));
        let label = if omits_name { number } else { format!("{name} {number}") };
        format!("{label}{}", " ".repeat(room.saturating_sub(label.width())))
    };
    entries.iter().map(label).collect()
}

fn row(entry: &Entry, label: &str, chosen: bool, panel: &PanelText) -> Line<'static> {
    let theme = panel.theme;
    let style = match entry.fragment {
        Some(_) if entry.is_visible() => theme.good,
        Some(_) => theme.warning,
        None => theme.faint,
    };
    Line::from(vec![
        theme.pointer(chosen),
        entry.fragment.map_or(Span::raw(" "), |fragment| theme.swatch(fragment.color)),
        Span::styled(format!(" {label}"), if chosen { theme.title } else { theme.text }),
        fixed(entry.depth, 8, 5).into(),
        Span::styled(format!(" {}", entry.verdict.name()), style),
    ])
}

#[cfg(test)]
mod tests {
    use super::super::report::Verdict;
    use super::*;

    #[test]
    fn a_long_triangle_number_does_not_crowd_out_the_name() {
        let label = |name: &str, is_only_object| {
            let entry = Entry {
                object: 0,
                name: name.into(),
                part: None,
                triangle: Some(108_795),
                is_point: false,
                depth: 0.5,
                fragment: None,
                verdict: Verdict::FailedDepth,
            };
            // The panel has 32 columns in a terminal of 80.
            labels(&[entry], is_only_object, 32).remove(0)
        };
        assert_eq!(label("wheel", true), "wheel #108795");
        assert_eq!(label("engine", true), "#108795    ");
        assert_eq!(label("engine", false), "eng.. #108795");
    }
}
