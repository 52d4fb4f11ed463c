//! Draws the lines and arrows of a plane. Horizontal and vertical paths use box-drawing glyphs, and
//! other paths use braille dots. Where the terminal has neither, ASCII characters are used.

use std::f64::consts::TAU;

use glam::{DVec2, IVec2};
use ratatui::style::Style;

use super::canvas::{CellCanvas, FAINT_LINE_COST, LINE_COST, POINT_COST, cell_at};
use crate::lesson::figure::{Mark, Role};
use crate::term::braille;
use crate::ui::Theme;
use crate::ui::learn::figure::role_style;

/// The number of braille dots across and down a cell.
const DOTS: DVec2 = DVec2::new(2.0, 4.0);

/// Indexed by the sides that a line leaves the cell by: 1 left, 2 right, 4 up, 8 down.
const LIGHT: &str = "·───│┘└┴│┐┌┬│┤├┼";
const HEAVY: &str = "·━━━┃┛┗┻┃┓┏┳┃┫┣╋";
const DOUBLE: &str = "·═══║╝╚╩║╗╔╦║╣╠╬";

/// Draws the lines of one mark, in the style of its role.
pub struct MarkPainter<'a> {
    role: Role,
    dashed: bool,
    pub style: Style,
    theme: &'a Theme,
    /// The number of steps drawn so far, so that a dash pattern continues around corners.
    travelled: usize,
}

impl<'a> MarkPainter<'a> {
    pub fn new(mark: &Mark, theme: &'a Theme) -> Self {
        let mut style = role_style::stroke(mark.role, theme);
        if let Some(color) = mark.color.filter(|_| theme.has_color()) {
            style.fg = Some(role_style::color(color));
        } else if mark.role == Role::Faint {
            style.fg = role_style::tint(Role::Faint, 0.75, theme).or(style.fg);
        }
        Self {
            role: mark.role,
            dashed: mark.dashed || mark.role == Role::Rejected,
            style,
            theme,
            travelled: 0,
        }
    }

    fn cost(&self) -> u32 {
        if self.role == Role::Faint { FAINT_LINE_COST } else { LINE_COST }
    }

    /// Draws through `points`, which are in cells.
    pub fn path(&mut self, points: &[DVec2], allow_box_glyphs: bool, canvas: &mut CellCanvas) {
        let segments = || {
            points.windows(2).map(|ends| (ends[0], ends[1])).filter(|(a, b)| (b - a).is_finite())
        };
        let is_axis_aligned = segments().all(|(a, b)| (b - a).abs().min_element() < 1e-4);
        for (from, to) in segments() {
            if allow_box_glyphs && is_axis_aligned && self.theme.is_unicode() {
                self.draw_box_glyphs(cell_at(from), cell_at(to), canvas);
            } else if role_style::has_all_glyphs(self.theme) {
                self.draw_braille(from * DOTS, to * DOTS, canvas);
            } else {
                self.draw_ascii(from, to, canvas);
            }
        }
    }

    /// Draws a shaft and its head.
    pub fn arrow(
        &mut self,
        from: DVec2,
        to: DVec2,
        allow_box_glyphs: bool,
        canvas: &mut CellCanvas,
    ) {
        self.path(&[from, to], allow_box_glyphs, canvas);
        let Some(ahead) = ((to - from) * DOTS).try_normalize() else { return };
        let heads = if role_style::has_all_glyphs(self.theme) {
            "▶◢▼◣◀◤▲◥"
        } else {
            ">v<^"
        };
        let count = heads.chars().count() as f64;
        let index = (ahead.to_angle() / TAU * count).round().rem_euclid(count) as usize;
        canvas.put(cell_at(to), heads.chars().nth(index).unwrap_or('>'), self.style, POINT_COST);
    }

    fn draw_box_glyphs(&self, from: IVec2, to: IVec2, canvas: &mut CellCanvas) {
        let low = from.min(to);
        let high = from.max(to);
        let first = low.max(IVec2::ZERO);
        let last = high.min(canvas.size);
        for at in (first.y..=last.y).flat_map(|y| (first.x..=last.x).map(move |x| IVec2::new(x, y)))
        {
            let leaves = [at.x > low.x, at.x < high.x, at.y > low.y, at.y < high.y];
            let own = (0..4).map(|bit| u8::from(leaves[bit]) << bit).sum::<u8>();
            let sides =
                own | canvas.at(at).map_or(0, |(state, _)| {
                    if state.cost == self.cost() { state.sides } else { 0 }
                });
            canvas.put(at, self.box_glyph(sides), self.style, self.cost());
            canvas.at(at).into_iter().for_each(|(state, _)| state.sides = sides);
        }
    }

    fn box_glyph(&self, sides: u8) -> char {
        let set = match self.role {
            Role::Current => HEAVY,
            Role::Accepted => DOUBLE,
            _ => LIGHT,
        };
        match (set.chars().nth(sides.into()).unwrap_or(' '), self.dashed, self.role == Role::Faint)
        {
            ('─', _, true) => '┈',
            ('│', _, true) => '┊',
            ('─' | '═', true, _) => '╌',
            ('│' | '║', true, _) => '╎',
            ('━', true, _) => '╍',
            ('┃', true, _) => '╏',
            (glyph, ..) => glyph,
        }
    }

    /// Takes one step along a dash pattern that draws `on` steps out of every `period`, and returns
    /// whether this step is drawn.
    fn advance_dash(&mut self, on: usize, period: usize) -> bool {
        self.travelled += 1;
        self.travelled % period < on
    }

    fn draw_braille(&mut self, from: DVec2, to: DVec2, canvas: &mut CellCanvas) {
        let (on, period) = match self.role {
            Role::Faint if self.dashed => (1, 2),
            _ if self.dashed => (4, 6),
            _ => (1, 1),
        };
        let run = (to - from).abs();
        let beside = if run.x >= run.y { DVec2::Y } else { DVec2::X };
        let widths: &[f64] =
            if matches!(self.role, Role::Current | Role::Accepted) { &[-0.5, 0.5] } else { &[0.0] };
        for at in steps(from, to, canvas.size.as_dvec2() * DOTS) {
            if self.advance_dash(on, period) {
                widths
                    .iter()
                    .for_each(|offset| self.set_dot(cell_at(at + beside * offset), canvas));
            }
        }
    }

    fn set_dot(&self, dot: IVec2, canvas: &mut CellCanvas) {
        let at = dot.div_euclid(DOTS.as_ivec2());
        let within_cell = dot.rem_euclid(DOTS.as_ivec2());
        let Some((state, _)) = canvas.at(at).filter(|(state, _)| !state.is_pixel) else { return };
        let bit = braille::dot(within_cell.x as usize, within_cell.y as usize);
        // A cell has only one colour, so dots of faint and strong lines are never mixed in it.
        let dots = bit | if state.cost == self.cost() { state.dots } else { 0 };
        canvas.put(at, braille::glyph(dots), self.style, self.cost());
        canvas.at(at).into_iter().for_each(|(state, _)| state.dots = dots);
    }

    fn draw_ascii(&mut self, from: DVec2, to: DVec2, canvas: &mut CellCanvas) {
        let glyph = self.ascii_glyph((to - from) * DOTS);
        for at in steps(from, to, canvas.size.as_dvec2()) {
            let is_pixel = canvas.at(cell_at(at)).is_some_and(|(state, _)| state.is_pixel);
            if (!self.dashed || self.advance_dash(2, 3)) && !is_pixel {
                canvas.put(cell_at(at), glyph, self.style, self.cost());
            }
        }
    }

    fn ascii_glyph(&self, run: DVec2) -> char {
        match self.role {
            Role::Current => '*',
            Role::Plain if run.y.abs() < 0.35 * run.x.abs() => '-',
            Role::Plain if run.x.abs() < 0.25 * run.y.abs() => '|',
            Role::Plain if run.x * run.y < 0.0 => '/',
            Role::Plain => '\\',
            role => role_style::point(role, &Theme::PLAIN),
        }
    }

    /// A short stretch of line, for a legend.
    pub fn sample(&self) -> String {
        let glyph =
            if self.theme.is_unicode() { self.box_glyph(3) } else { self.ascii_glyph(DVec2::X) };
        glyph.to_string().repeat(2)
    }
}

/// Samples a segment once in each column, or in each row if it is steep, between 0 and `size`.
fn steps(from: DVec2, to: DVec2, size: DVec2) -> impl Iterator<Item = DVec2> {
    let run = to - from;
    let major = usize::from(run.y.abs() > run.x.abs());
    let first = from[major].min(to[major]).max(0.0);
    let last = from[major].max(to[major]).min(size[major]);
    (first as i32..=last.floor() as i32).map(move |step| {
        let t = (f64::from(step) + 0.5 - from[major]) / run[major];
        from + run * if t.is_finite() { t.clamp(0.0, 1.0) } else { 0.0 }
    })
}
