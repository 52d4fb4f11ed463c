//! The table of key bindings. A key appears in one row only, so it means the same on every screen.

use super::Action::{self, *};
use super::Direction::{Down, Left, Right, Up};
use super::Way::{Backward, Forward};

/// Keys that belong together, and what they do.
#[derive(Debug)]
pub struct Row {
    pub keys: &'static [(&'static str, Action)],
    pub help: &'static str,
}

#[derive(Debug)]
pub struct Group {
    pub name: &'static str,
    pub rows: &'static [Row],
}

macro_rules! keymap {
    ($($name:literal { $($($key:literal $action:expr),+ => $help:literal;)+ })+) => {
        pub const KEYMAP: &[Group] =
            &[$(Group { name: $name, rows: &[$(Row { keys: &[$(($key, $action)),+], help: $help }),+] }),+];
    };
}

keymap! {
    "Everywhere" {
        "Left" Move(Left), "Up" Move(Up), "Down" Move(Down), "Right" Move(Right) => "Orbit, move or choose";
        "Enter" Open => "Step in, or open";
        "Esc" Back => "Go back";
        "Tab" Cycle(Forward), "Shift-Tab" Cycle(Backward) => "Next or previous panel";
        "1" Digit(1), "2" Digit(2), "3" Digit(3), "4" Digit(4), "5" Digit(5), "6" Digit(6), "7" Digit(7),
            "8" Digit(8), "9" Digit(9) => "Pick a stage or an answer";
        "n" Next(Forward), "N" Next(Backward) => "Next or previous scene or lesson";
        "PgUp" Page(Backward), "PgDn" Page(Forward) => "Page up or down";
        "Home" Start, "End" End => "To the start or the end";
        "/" Search => "Find anything by name";
        "z" Maximize => "The picture alone";
        "?" Help => "Help";
        "q" Quit, "Ctrl-C" Quit => "Quit";
    }
    "Camera" {
        "+" Zoom(Forward), "-" Zoom(Backward) => "Zoom in or out";
        "H" Pan(Left), "J" Pan(Down), "K" Pan(Up), "L" Pan(Right) => "Pan; so do Shift-arrows";
        "f" Fly => "Fly instead of orbiting";
        "o" Preset => "Front, side and top views";
        "0" Reset => "Reset camera, settings or input";
        "R" Turntable => "Rotate by itself";
        "u" UpAxis => "Turn the model's up axis";
    }
    "Time" {
        "Space" Play => "Pause or play";
        "," Step(Backward), "." Step(Forward) => "One step back or forward";
        "[" Jump(Backward), "]" Jump(Forward) => "Jump back or forward";
        "<" Speed(Backward), ">" Speed(Forward) => "Slower or faster";
        "M" NextClip => "Next animation clip";
    }
    "Viewer" {
        "s" Settings => "Settings";
        "a" Adjust(Forward), "A" Adjust(Backward) => "Change the marked setting";
        "j" Mark(Forward), "k" Mark(Backward) => "Mark another setting";
        "P" Parts => "Parts: size, hide, section";
        "l" Lessons => "Lessons";
        "D" Demos => "Demo gallery";
        "t" Tour => "A short tour";
        "w" Warnings => "Warnings about the file";
        "S" Save => "Save a PNG, GIF or scene";
    }
    "Looking inside" {
        "v" View => "Next view or layout";
        "m" PickArrowTarget => "Pick what the arrows move";
        "p" Probe => "Probe a pixel";
        "X" Measure => "Measure a distance";
        "y" Replay => "Replay the frame";
        "b" WalkBsp => "Walk the BSP tree";
        "c" Compare => "Compare settings";
        "d" Depth => "Depth tools";
    }
    "Lessons" {
        "e" Edit => "Type your own values";
        "x" Examples => "Examples";
        "r" Random => "A random example";
        "g" Guess => "Guess the next step";
        "i" Intro => "Introduction";
    }
    "Terminal" {
        "C" Colors => "Next colour depth";
        "G" Glyphs => "Next set of glyphs";
        "I" Pixels => "Real pixels, or half blocks";
        "T" TestCard => "Test card";
        "Ctrl-L" Repaint => "Repaint everything";
        "Ctrl-Z" Suspend => "Suspend";
    }
}

/// Each pair is an extra key, and the key of the table that it stands for.
pub const ALIASES: &[(&str, &str)] = &[
    ("=", "+"),
    ("_", "-"),
    ("Shift-Left", "H"),
    ("Shift-Down", "J"),
    ("Shift-Up", "K"),
    ("Shift-Right", "L"),
    ("Backspace", "Esc"),
    ("F1", "?"),
];

/// The keys that edit a line of text. They take precedence over the table while a screen is typing.
pub const EDITING: &[(&str, Action)] = &[
    ("Space", Type(' ')),
    ("Backspace", Erase),
    ("Ctrl-H", Erase),
    ("Delete", Delete),
    ("Ctrl-U", Clear),
    ("Ctrl-A", Start),
    ("Ctrl-E", End),
];
