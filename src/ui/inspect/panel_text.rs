//! Builds the lines of an inspector panel, and formats numbers in columns.

use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use crate::scene::{LightKind, Scene};
use crate::ui::Theme;
use crate::ui::widgets::{bar, fitted, paragraph};
use crate::words::printable;

/// The lines of a panel, which are added from top to bottom.
pub struct PanelText<'a> {
    pub width: usize,
    height: usize,
    pub theme: &'a Theme,
    pub lines: Vec<Line<'static>>,
}

impl<'a> PanelText<'a> {
    pub fn new(width: u16, height: u16, theme: &'a Theme) -> Self {
        Self { width: width.into(), height: height.into(), theme, lines: Vec::new() }
    }

    /// The number of rows still free.
    pub fn room(&self) -> usize {
        self.height.saturating_sub(self.lines.len())
    }

    pub fn push(&mut self, line: impl Into<Line<'static>>) {
        self.lines.push(line.into());
    }

    pub fn paragraph(&mut self, text: &str, style: Style) {
        self.lines.extend(paragraph(text, self.width as u16, style));
    }

    /// Adds a line with a name at the left and its value at the right.
    pub fn fact(&mut self, name: &str, value: impl AsRef<str>) {
        let value = fitted(value.as_ref(), self.width.saturating_sub(name.width() + 1));
        let gap = " ".repeat(self.width.saturating_sub(name.width() + value.width()));
        self.push(vec![Span::styled(format!("{name}{gap}"), self.theme.faint), value.into()]);
    }

    /// Adds a heading, followed by a rule to the right edge.
    pub fn heading(&mut self, name: &str) {
        let name = fitted(name, self.width);
        let rule = self.theme.pick("─", "-").repeat(self.width.saturating_sub(name.width() + 1));
        self.push(vec![
            Span::styled(name, self.theme.title),
            Span::styled(format!(" {rule}"), self.theme.border),
        ]);
    }

    pub fn titled(self, title: impl Into<String>) -> (String, Vec<Line<'static>>) {
        (title.into(), self.lines)
    }

    /// A bar of `width` cells, filled from the left by `share`.
    pub fn bar(&self, share: f32, width: usize) -> [Span<'static>; 2] {
        let full = bar(share, width, self.theme);
        let rest = self.theme.pick("·", ".").repeat(width.saturating_sub(full.width()));
        [Span::styled(full, self.theme.accent), Span::styled(rest, self.theme.border)]
    }
}

/// Right-aligns `number` in `width` columns, dropping decimals as needed to keep a leading space.
pub fn fixed(number: f32, width: usize, most_decimals: usize) -> String {
    let plain = (0..=most_decimals).rev().map(|decimals| format!("{number:.decimals$}"));
    let text = plain
        .chain([format!("{number:.1e}")])
        .find(|text| text.len() < width)
        .unwrap_or(format!("{number:.0e}"));
    let is_zero = text.chars().all(|c| "-0.".contains(c));
    format!("{:>width$}", if is_zero { text.trim_start_matches('-') } else { &text })
}

/// Formats numbers in columns of `width`. The decimals leave room for a sign and one digit, so that
/// the decimal points line up.
pub fn columns(numbers: &[f32], width: usize) -> String {
    numbers.iter().map(|&number| fixed(number, width, width.saturating_sub(4).min(4))).collect()
}

pub fn light_name(kind: LightKind, index: usize) -> String {
    let kind = match kind {
        LightKind::Directional => "sun",
        LightKind::Point => "bulb",
        LightKind::Spot => "spot",
    };
    format!("{kind} {}", index + 1)
}

pub fn object_name(scene: &Scene, object: usize) -> String {
    match scene.objects[object].name.as_str() {
        "" => format!("object {object}"),
        name => printable(name),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_gives_up_decimals_to_keep_its_column() {
        let texts = [0.5, -0.00001, -123.456, 4e12].map(|number| fixed(number, 7, 3));
        assert_eq!(texts, ["  0.500", "  0.000", " -123.5", " 4.0e12"]);
    }
}
