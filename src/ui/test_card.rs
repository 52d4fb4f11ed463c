//! The test card: a ball drawn in each set of glyphs, and colour ramps, which help the user choose
//! the display mode that suits the terminal.

use glam::{Vec2, Vec3};
use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use super::Theme;
use super::keymap::Action;
use super::pixels::{picture_of, pixel_center};
use super::screen::{Hint, Reply, Screen};
use super::widgets::{header, lines, wrap};
use crate::pipeline::Picture;
use crate::term::{Colors, DisplayMode, Glyphs, ScreenBuffer};

const ADVICE: &str = "Pick the glyphs whose ball is smooth, with no hairlines between its rows, \
    and the first colour depth whose ramps are even. If the ball is not round, give a cell's \
    width over its height with --cell-aspect.";

#[derive(Debug, Default)]
pub struct TestCard;

impl Screen for TestCard {
    fn act(&mut self, action: Action) -> Reply {
        if action == Action::TestCard { Reply::Close } else { Reply::Ignored }
    }

    fn draw(&self, area: Rect, buffer: &mut ScreenBuffer, theme: &Theme) {
        let display = theme.display;
        let flags = format!("--colors={} --glyphs={}", display.colors, display.shown_as());
        header(
            Line::styled("Test card", theme.title),
            Line::styled(flags, theme.accent),
            area,
            buffer,
            theme,
        );

        let advice = wrap(ADVICE, area.width.saturating_sub(2));
        let tile_height = area.width / 12 + 3;
        let heights = [Constraint::Length(1), Constraint::Max(tile_height), Constraint::Fill(1)];
        let [_, tiles, rest] = Layout::vertical(heights).areas(area);
        let heights = [Constraint::Max(10), Constraint::Length(advice.len() as u16)];
        let [ramps, words] = Layout::vertical(heights).areas(rest);

        let tiles =
            Layout::horizontal([Constraint::Fill(1); Glyphs::CHARACTERS.len()]).split(tiles);
        Glyphs::CHARACTERS
            .into_iter()
            .zip(&*tiles)
            .for_each(|(glyphs, &tile)| draw_tile(glyphs, tile, buffer, theme));
        draw_ramps(ramps, buffer, theme);
        let advice = advice.into_iter().map(|line| Line::styled(line, theme.text));
        lines(advice, words.inner(Margin::new(1, 0)), buffer);
    }

    fn hints(&self) -> Vec<Hint> {
        vec![
            Hint::new(&[Action::Glyphs], "next glyphs"),
            Hint::new(&[Action::Colors], "next colours"),
            Hint::new(&[Action::Pixels], "real pixels"),
            Hint::back(),
        ]
    }

    fn about(&self) -> &str {
        "Fonts and terminals differ. The choice made here holds until you quit; the flags at the \
        top keep it."
    }
}

fn choice(name: &str, chosen: bool, theme: &Theme) -> Span<'static> {
    match chosen {
        true => Span::styled(format!("[{name}]"), theme.selected),
        false => Span::styled(format!(" {name} "), theme.text),
    }
}

fn draw_tile(glyphs: Glyphs, area: Rect, buffer: &mut ScreenBuffer, theme: &Theme) {
    let block =
        theme.block("").title(choice(glyphs.name(), glyphs == theme.display.shown_as(), theme));
    let inside = block.inner(area);
    block.render(area, buffer);
    if theme.display.can_draw(glyphs) {
        let display = DisplayMode { glyphs, ..theme.display };
        let shape = Vec2::new(f32::from(inside.width) * display.cell_aspect, inside.height.into());
        let pixel_height = 2.0 * shape.y / shape.min_element() / display.pixels(inside).1 as f32;
        place_picture(display, inside, buffer, |at| {
            ball((2.0 * at - 1.0) * shape / shape.min_element(), pixel_height)
        });
    } else {
        let lack = if (DisplayMode { colors: Colors::True, ..theme.display }).can_draw(glyphs) {
            "colour"
        } else {
            "Unicode"
        };
        lines(
            ["", "needs", lack].map(|word| Line::styled(word, theme.faint).centered()),
            inside,
            buffer,
        );
    }
}

fn draw_ramps(area: Rect, buffer: &mut ScreenBuffer, theme: &Theme) {
    let depths =
        Colors::ALL.map(|colors| choice(colors.name(), colors == theme.display.colors, theme));
    let block = theme.block("").title(Line::from(depths.to_vec()));
    let inside = block.inner(area);
    block.render(area, buffer);
    place_picture(theme.display, inside, buffer, |at| {
        let hue = Vec3::new(3.0, 2.0, 4.0).map(|peak| (6.0 * at.x - peak).abs());
        let hue = Vec3::new(hue.x - 1.0, 2.0 - hue.y, 2.0 - hue.z).clamp(Vec3::ZERO, Vec3::ONE);
        if at.y < 0.75 { hue * (1.0 - at.y) } else { Vec3::splat(at.x) }
    });
}

/// Fills `area` with a procedural picture. `color` takes a position from (0, 0) at the top left to
/// (1, 1) at the bottom right.
fn place_picture(
    display: DisplayMode,
    area: Rect,
    buffer: &mut ScreenBuffer,
    color: impl Fn(Vec2) -> Vec3,
) {
    let size = display.pixels(area).into();
    let picture = picture_of(size, |pixel, _| Picture::encode(color(pixel_center(pixel, size))));
    buffer.place_as(display.glyphs, picture, area);
}

/// The colour of a lit ball above a slanted line one pixel thick. `at` runs from -1 to 1 along the
/// tile's shorter side.
fn ball(at: Vec2, pixel_height: f32) -> Vec3 {
    let on_ball = (at + Vec2::Y * 0.2) / 0.72;
    if on_ball.length() < 1.0 {
        let normal = on_ball.extend((1.0 - on_ball.length_squared()).sqrt());
        let light = normal.dot(Vec3::new(-0.45, -0.55, 0.7)).max(0.0);
        Vec3::new(1.0, 0.62, 0.25) * (0.3 + 0.7 * light) + 0.6 * light.powi(24)
    } else if (at.y - 0.76 + 0.18 * at.x).abs() < pixel_height / 2.0 {
        Vec3::new(0.6, 0.9, 1.0)
    } else {
        Vec3::new(0.06, 0.06, 0.1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ui::testing::drawn;

    #[test]
    fn shows_every_set_of_glyphs_and_the_flags_for_the_choice() {
        let card = drawn(
            &TestCard,
            80,
            23,
            &Theme::of(DisplayMode { glyphs: Glyphs::HalfLow, ..DisplayMode::BEST }),
        );
        for part in [
            "--colors=truecolor --glyphs=half-low",
            "[half-low]",
            "▀",
            "▄",
            "▛",
            "#",
            "--cell-aspect",
        ] {
            assert!(card.contains(part), "{part} in\n{card}");
        }
    }

    #[test]
    fn says_why_glyphs_cannot_be_drawn_and_fits_any_size() {
        assert!(drawn(&TestCard, 80, 23, &Theme::PLAIN).contains("Unicode"));
        for (columns, rows) in [(0, 0), (1, 1), (3, 40), (300, 2)] {
            assert_eq!(
                drawn(&TestCard, columns, rows, &Theme::default()).lines().count(),
                usize::from(rows)
            );
        }
    }
}
