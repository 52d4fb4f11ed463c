//! What the terminal can show, from the flags first and then from the environment.

use std::fmt::Display;

use super::{Charset, Colors, DisplayMode, Glyphs};
use crate::words::printable;

const COLORS_VARIABLE: &str = "RASTERSCOPE_COLORS";
const GLYPHS_VARIABLE: &str = "RASTERSCOPE_GLYPHS";

/// Names in `TERM` that only terminals with true colour use.
const TRUE_COLOR_TERMS: [&str; 10] = [
    "direct",
    "truecolor",
    "24bit",
    "kitty",
    "alacritty",
    "foot",
    "wezterm",
    "ghostty",
    "contour",
    "iterm",
];
const BASIC_TERMS: [&str; 7] = ["linux", "ansi", "cygwin", "cons25", "pcansi", "rxvt", "eterm"];

/// What the user asked for. `None` leaves it to be detected.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct TermOverrides {
    pub colors: Option<Colors>,
    pub glyphs: Option<Glyphs>,
    pub cell_aspect: Option<f32>,
}

/// Gives a variable's value in lower case, or nothing when it is unset.
type Environment<'a> = &'a dyn Fn(&str) -> String;

fn variable(name: &str) -> String {
    std::env::var_os(name).unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Whether the terminal cannot move its cursor.
pub fn is_dumb() -> bool {
    variable("TERM") == "dumb"
}

pub fn is_remote() -> bool {
    !variable("SSH_CONNECTION").is_empty()
}

/// Whether the program runs in tmux or GNU screen.
pub fn is_multiplexed() -> bool {
    let term = variable("TERM");
    !variable("TMUX").is_empty() || term.starts_with("tmux") || term.starts_with("screen")
}

/// `LC_TERMINAL` usually survives SSH.
pub fn is_iterm2() -> bool {
    !is_multiplexed() && variable("LC_TERMINAL") == "iterm2"
}

/// Whether the terminal might have images. The others are spared queries that they may not parse.
pub fn can_query_images() -> bool {
    let term = variable("TERM");
    let is_console =
        ["linux", "dumb", "vt1", "vt2", "cons"].iter().any(|name| term.starts_with(name));
    !is_console && variable("STY").is_empty() && variable("TERM_PROGRAM") != "apple_terminal"
}

/// The choice that an environment variable names, or a sentence on why its value is ignored.
fn choice_from_variable<T: Copy + Display>(name: &str, all: &[T]) -> Result<Option<T>, String> {
    let value = variable(name);
    let found = all.iter().copied().find(|choice| choice.to_string() == value);
    if found.is_some() || matches!(&*value, "" | "auto") {
        return Ok(found);
    }
    let names: Vec<_> = all.iter().map(T::to_string).collect();
    Err(format!("{name}={} is ignored; use auto, {}", printable(&value), names.join(", ")))
}

/// A sentence for each of the program's environment variables that has an unknown value.
pub fn environment_problems() -> impl Iterator<Item = String> {
    let colors = choice_from_variable(COLORS_VARIABLE, &Colors::ALL).err();
    colors.into_iter().chain(choice_from_variable(GLYPHS_VARIABLE, &Glyphs::ALL).err())
}

impl TermOverrides {
    /// Fills in what the flags left open from the program's environment variables.
    pub(super) fn with_environment(self) -> Self {
        Self {
            colors: self
                .colors
                .or_else(|| choice_from_variable(COLORS_VARIABLE, &Colors::ALL).ok()?),
            glyphs: self
                .glyphs
                .or_else(|| choice_from_variable(GLYPHS_VARIABLE, &Glyphs::ALL).ok()?),
            ..self
        }
    }

    /// The display mode for this process's terminal.
    pub fn detect(&self) -> DisplayMode {
        self.with_environment().applied_to(detected(&variable))
    }

    /// `mode` with these overrides. A user who asks for glyphs is trusted to have them.
    pub fn applied_to(&self, mode: DisplayMode) -> DisplayMode {
        let charset = match (self.glyphs, mode.charset) {
            (Some(Glyphs::Quadrant | Glyphs::Sextant | Glyphs::Braille), _) => Charset::Unicode,
            (Some(Glyphs::Half | Glyphs::HalfLow), Charset::Ascii) => Charset::Unicode,
            (Some(Glyphs::Ascii), _) => Charset::Ascii,
            (_, charset) => charset,
        };
        DisplayMode {
            colors: self.colors.unwrap_or(mode.colors),
            glyphs: self.glyphs.unwrap_or(mode.glyphs),
            cell_aspect: self.cell_aspect.unwrap_or(mode.cell_aspect),
            charset,
            ..mode
        }
    }

    /// Whether true colour can be detected only by a query, and the query is safe to send.
    pub(super) fn needs_color_query(&self) -> bool {
        self.colors.is_none() && can_query_colors(&variable)
    }
}

fn detected(environment: Environment) -> DisplayMode {
    let colors = known_colors(environment).unwrap_or(Colors::Indexed);
    DisplayMode { colors, charset: charset(environment), ..DisplayMode::BEST }
}

fn known_colors(environment: Environment) -> Option<Colors> {
    let term = environment("TERM");
    let family = term.split(['-', '.']).next().unwrap_or_default();
    let is_dec = family.strip_prefix("vt").is_some_and(|model| model.parse::<u16>().is_ok());
    if !environment("NO_COLOR").is_empty() || term == "dumb" {
        Some(Colors::None)
    } else if family == "screen" && !environment("STY").is_empty() {
        // GNU screen inherits COLORTERM from the outer terminal, but garbles true colour.
        Some(Colors::Indexed)
    } else if matches!(&*environment("COLORTERM"), "truecolor" | "24bit")
        || TRUE_COLOR_TERMS.iter().any(|name| term.contains(name))
        || matches!(family, "st" | "stterm" | "putty")
        || (cfg!(windows) && term.is_empty())
    {
        Some(Colors::True)
    } else if is_dec || term.ends_with("-mono") || term.ends_with("-m") {
        Some(Colors::None)
    } else if term.contains("256") {
        None
    } else {
        (BASIC_TERMS.contains(&family) || term.ends_with("color")).then_some(Colors::Basic)
    }
}

/// GNU screen and macOS Terminal print the query instead of answering it.
fn can_query_colors(environment: Environment) -> bool {
    known_colors(environment).is_none()
        && !environment("TERM").starts_with("screen")
        && environment("TERM_PROGRAM") != "apple_terminal"
}

fn charset(environment: Environment) -> Charset {
    let locale =
        ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().map(environment).find(|value| !value.is_empty());
    let utf8 = locale.map_or(cfg!(windows), |locale| locale.replace('-', "").contains("utf8"));
    match environment("TERM") {
        term if !utf8 || term == "dumb" => Charset::Ascii,
        term if term.contains("linux") => Charset::Console,
        _ => Charset::Unicode,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with<T>(variables: &str, ask: fn(Environment) -> T) -> T {
        ask(&|name| {
            let mut pairs = variables.split(' ').filter_map(|pair| pair.split_once('='));
            pairs.find(|pair| pair.0 == name).map(|pair| pair.1.to_lowercase()).unwrap_or_default()
        })
    }

    #[test]
    fn colours_follow_no_color_then_colorterm_then_term() {
        for (variables, colors) in [
            ("NO_COLOR=1 COLORTERM=truecolor TERM=xterm-kitty", Colors::None),
            ("NO_COLOR= COLORTERM=truecolor TERM=xterm", Colors::True),
            ("COLORTERM=truecolor TERM=dumb", Colors::None),
            ("COLORTERM=truecolor TERM=screen.xterm-256color STY=1.pts", Colors::Indexed),
            ("TERM=xterm-kitty", Colors::True),
            ("TERM=st-256color", Colors::True),
            ("TERM=xterm-256color", Colors::Indexed),
            ("TERM=rxvt-unicode-256color", Colors::Indexed),
            ("TERM=never-heard-of", Colors::Indexed),
            ("TERM=vte", Colors::Indexed),
            ("TERM=xterm-16color", Colors::Basic),
            ("TERM=linux", Colors::Basic),
            ("TERM=vt100", Colors::None),
        ] {
            assert_eq!(with(variables, detected).colors, colors, "{variables}");
        }
    }

    #[test]
    fn the_first_locale_variable_that_is_set_decides() {
        assert_eq!(with("LC_ALL=C LANG=en_US.UTF-8", charset), Charset::Ascii);
        assert_eq!(with("LC_CTYPE=de_DE.utf8 LANG=C", charset), Charset::Unicode);
        assert_eq!(with("LANG=C.UTF-8 TERM=linux", charset), Charset::Console);
    }

    #[test]
    fn only_a_terminal_that_might_answer_is_asked() {
        assert!(with("TERM=xterm-256color", can_query_colors));
        assert!(!with("TERM=xterm-256color TERM_PROGRAM=Apple_Terminal", can_query_colors));
        assert!(!with("TERM=screen-256color", can_query_colors));
        assert!(!with("TERM=linux", can_query_colors));
    }

    #[test]
    fn flags_override_detection() {
        let overrides = TermOverrides {
            colors: Some(Colors::Basic),
            glyphs: Some(Glyphs::Braille),
            cell_aspect: None,
        };
        let mode = overrides.applied_to(DisplayMode::PLAIN);
        assert_eq!((mode.colors, mode.drawn_glyphs()), (Colors::Basic, Glyphs::Braille));
    }
}
