//! What a key or the mouse asks for. Each screen answers the actions that make sense on it.

use glam::IVec2;
use ratatui::layout::Position;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Left,
    Right,
    Up,
    Down,
}

impl Direction {
    /// One step, with y growing downward as on the screen.
    pub fn offset(self) -> IVec2 {
        [IVec2::NEG_X, IVec2::X, IVec2::NEG_Y, IVec2::Y][self as usize]
    }
}

/// A direction along a sequence, such as a list, the steps of a lesson or the zoom levels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    Forward,
    Backward,
}

impl Way {
    pub fn sign(self) -> i32 {
        if self == Self::Forward { 1 } else { -1 }
    }

    /// The index next to `index` among `count` items, wrapping around at the ends.
    pub fn wrapped(self, index: usize, count: usize) -> usize {
        (index as isize + self.sign() as isize).rem_euclid(count.max(1) as isize) as usize
    }
}

/// The table of keys gives the key and the help text of each action.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Move(Direction),
    Open,
    Back,
    Cycle(Way),
    Digit(u8),
    Page(Way),
    Start,
    End,
    Next(Way),
    Search,
    Maximize,
    Help,
    Quit,

    Zoom(Way),
    Pan(Direction),
    Fly,
    Preset,
    Reset,
    Turntable,
    UpAxis,

    Play,
    Step(Way),
    Jump(Way),
    Speed(Way),
    NextClip,

    Settings,
    Adjust(Way),
    Mark(Way),
    Lessons,
    Demos,
    Tour,
    Warnings,
    Parts,
    Save,

    View,
    PickArrowTarget,
    Probe,
    Measure,
    Replay,
    WalkBsp,
    Compare,
    Depth,

    Edit,
    Examples,
    Random,
    Guess,
    Intro,

    Colors,
    Glyphs,
    /// Switches between real pixels and half blocks.
    Pixels,
    TestCard,
    Repaint,
    Suspend,

    // Sent by the finder. Each holds an index into the settings, the demos, the lessons or the
    // parts. A setting may come with a value to give it.
    ShowSetting(usize, Option<&'static str>),
    ShowDemo(usize),
    ShowLesson(usize),
    ShowPart(usize),

    // Sent only while a screen is taking text.
    Type(char),
    Erase,
    Delete,
    Clear,

    // The mouse.
    Click(Position),
    /// A drag with the left button, by this many cells.
    Drag(IVec2),
    /// A drag with any other button.
    SecondaryDrag(IVec2),
    /// Forward is scrolling up, away from the user.
    Wheel(Way),
}

impl Action {
    pub const ARROWS: [Self; 4] = [
        Self::Move(Direction::Left),
        Self::Move(Direction::Up),
        Self::Move(Direction::Down),
        Self::Move(Direction::Right),
    ];
    pub const SIDEWAYS: [Self; 2] = [Self::Move(Direction::Left), Self::Move(Direction::Right)];
    pub const UP_DOWN: [Self; 2] = [Self::Move(Direction::Up), Self::Move(Direction::Down)];
    pub const ZOOM: [Self; 2] = [Self::Zoom(Way::Forward), Self::Zoom(Way::Backward)];
}
