//! Wraps, shortens and draws text, measured in terminal columns.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::Widget;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::ui::Theme;

/// Breaks `text` at spaces and newlines into lines of at most `width` columns. A longer word is
/// split.
pub fn wrap(text: &str, width: u16) -> Vec<String> {
    let width = usize::from(width.max(1));
    let mut lines = Vec::new();
    for paragraph in text.lines() {
        let mut line = String::new();
        for mut word in paragraph.split_whitespace() {
            if !line.is_empty() && line.width() + 1 + word.width() > width {
                lines.push(std::mem::take(&mut line));
            }
            // Only the start of a word is measured, so that a very long one takes linear time.
            loop {
                let (head, tail) = word.split_at(fitting(word, width).max(first_char_len(word)));
                if tail.is_empty() {
                    break;
                }
                lines.push(head.to_owned());
                word = tail;
            }
            line.extend([if line.is_empty() { "" } else { " " }, word]);
        }
        lines.push(line);
    }
    lines
}

/// [`wrap`], in one style.
pub fn paragraph(text: &str, width: u16, style: Style) -> Vec<Line<'static>> {
    wrap(text, width).into_iter().map(|line| Line::styled(line, style)).collect()
}

/// Blanks `area`, whatever was drawn there.
pub fn clear(area: Rect, buffer: &mut Buffer, style: Style) {
    for at in area.intersection(buffer.area).positions() {
        buffer[at].reset();
        buffer[at].set_style(style);
    }
}

/// `text`, cut short with two dots if it is wider than `width`.
pub fn fitted(text: &str, width: usize) -> String {
    if text.width() <= width {
        return text.to_owned();
    }
    format!("{}{}", &text[..fitting(text, width.saturating_sub(2))], &".."[..width.min(2)])
}

/// As [`fitted`], but it keeps both ends, where the names of a model's parts tend to differ.
pub fn fitted_in_middle(text: &str, width: usize) -> String {
    if text.width() <= width {
        return text.to_owned();
    }
    let head = fitted(text, width - width / 3);
    let reversed: String = text.chars().rev().collect();
    let tail_bytes = fitting(&reversed, width / 3);
    format!("{head}{}", &text[text.len() - tail_bytes..])
}

/// How many bytes of `text` fit in `width` columns.
fn fitting(text: &str, width: usize) -> usize {
    let mut used = 0;
    let overflows = |c: char| {
        used += c.width().unwrap_or(0);
        used > width
    };
    text.find(overflows).unwrap_or(text.len())
}

fn first_char_len(text: &str) -> usize {
    text.chars().next().map_or(0, char::len_utf8)
}

/// Draws one line in each row of `area`, and drops those that do not fit.
pub fn lines<'a>(lines: impl IntoIterator<Item = Line<'a>>, area: Rect, buffer: &mut Buffer) {
    lines.into_iter().zip(area.rows()).for_each(|(line, row)| line.render(row, buffer));
}

/// Draws text at both ends of the first row of `area`. `right` is left out if the two would touch.
fn ends(left: Line, right: Line, area: Rect, buffer: &mut Buffer) {
    if left.width() + right.width() < usize::from(area.width) {
        right.right_aligned().render(area, buffer);
    }
    left.render(area, buffer);
}

/// Draws the title bar in the first row of a screen.
pub fn header(left: Line, right: Line, area: Rect, buffer: &mut Buffer, theme: &Theme) {
    let row = Rect { height: area.height.min(1), ..area };
    buffer.set_style(row, theme.bar);
    ends(left, right, row.inner(Margin::new(1, 0)), buffer);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_name_keeps_its_start_and_its_end() {
        assert_eq!(fitted_in_middle("Spring_Link_Parts/12", 12), "Spring..s/12");
        assert_eq!(fitted_in_middle("歯車歯車歯車歯車/1", 12), "歯車歯..車/1");
        assert_eq!(["ab", "abc"].map(|name| fitted_in_middle(name, 2)), ["ab", ".."]);
    }

    #[test]
    fn wraps_at_spaces_and_cuts_long_words() {
        assert_eq!(
            wrap("to the near plane\nabcdefghij k", 8),
            ["to the", "near", "plane", "abcdefgh", "ij k"]
        );
        assert_eq!(wrap("猫猫", 0), ["猫", "猫"]);
        assert_eq!(wrap(&"x".repeat(200_000), 2).len(), 100_000);
    }

    #[test]
    fn fits_by_columns() {
        assert_eq!([9, 5, 1, 0].map(|width| fitted("猫.obj", width)), ["猫.obj", "猫...", ".", ""]);
    }
}
