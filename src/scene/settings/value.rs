//! The types that a setting can have, and how each is read, written and stepped through.

use std::fmt;

/// One value of a setting that has a fixed list of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Choice {
    pub name: &'static str,
    pub help: &'static str,
}

/// What a setting accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Switch,
    Choices(&'static [Choice]),
    /// A number, with its range in words.
    Number(&'static str),
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Switch => f.write_str("true or false"),
            Self::Number(range) => f.write_str(range),
            Self::Choices(choices) => {
                choices.iter().enumerate().try_for_each(|(i, choice)| match i {
                    0 => f.write_str(choice.name),
                    _ if i + 1 == choices.len() => write!(f, " or {}", choice.name),
                    _ => write!(f, ", {}", choice.name),
                })
            }
        }
    }
}

/// A type that a setting can have.
pub trait Value: Copy + PartialEq + fmt::Display + 'static {
    const KIND: Kind;
    /// The values that the arrow keys visit.
    const STEPS: &'static [Self];

    fn parse(text: &str) -> Option<Self>;

    /// A sort key, which places a typed value between the two steps on either side of it.
    fn rank(self) -> f32 {
        Self::STEPS.iter().position(|&step| step == self).unwrap_or(0) as f32
    }

    /// The neighbouring step, wrapping round at the ends.
    fn stepped(self, forward: bool) -> Self {
        let mut steps = Self::STEPS.iter().copied();
        match forward {
            true => steps.find(|step| step.rank() > self.rank()).unwrap_or(Self::STEPS[0]),
            false => steps
                .rfind(|step| step.rank() < self.rank())
                .unwrap_or(Self::STEPS[Self::STEPS.len() - 1]),
        }
    }
}

impl Value for bool {
    const KIND: Kind = Kind::Switch;
    const STEPS: &'static [Self] = &[false, true];

    fn parse(text: &str) -> Option<Self> {
        match text {
            "true" | "on" | "yes" => Some(true),
            "false" | "off" | "no" => Some(false),
            _ => None,
        }
    }
}

/// Declares a number that lies in a range.
macro_rules! number {
    ($(#[$doc:meta])* $name:ident($type:ty), $range:expr, $words:literal, [$($step:literal),*]) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub struct $name(pub $type);

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                self.0.fmt(f)
            }
        }

        impl Value for $name {
            const KIND: Kind = Kind::Number($words);
            const STEPS: &'static [Self] = &[$(Self($step)),*];

            fn parse(text: &str) -> Option<Self> {
                text.parse().ok().filter(|number| ($range).contains(number)).map(Self)
            }

            fn rank(self) -> f32 {
                self.0 as f32
            }
        }
    };
}

number!(Bounces(u32), 1..=64, "1 to 64", [1, 2, 3, 4, 6, 8, 12, 16, 32, 64]);
number!(Depth(f32), 0.0..=1.0, "0 to 1", [0.0, 0.5, 0.8, 0.9, 0.95, 0.98, 0.99, 1.0]);
number!(
    Seconds(f32),
    0.0..=1e6,
    "seconds, 0 to 1e6",
    [0.0, 0.01, 0.02, 0.04, 0.08, 0.15, 0.25, 0.5, 1.0]
);
number!(
    Length(f32),
    0.0..=1e6,
    "scene units, 0 to 1e6",
    [0.0, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.5, 0.8]
);

number!(
    Stops(f32),
    -20.0..=20.0,
    "stops, -20 to 20",
    [-4.0, -3.0, -2.0, -1.5, -1.0, -0.5, 0.0, 0.5, 1.0, 1.5, 2.0, 3.0, 4.0]
);

/// Declares a value that is either one word or a number in a range.
macro_rules! word_or_number {
    ($(#[$doc:meta])* $name:ident, $word:ident = $text:literal, $number:ident($type:ty),
     $range:expr, $words:literal, [$($step:literal),*]) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum $name {
            $word,
            $number($type),
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                match self {
                    Self::$word => f.write_str($text),
                    Self::$number(number) => number.fmt(f),
                }
            }
        }

        impl Value for $name {
            const KIND: Kind = Kind::Number($words);
            const STEPS: &'static [Self] = &[Self::$word, $(Self::$number($step)),*];

            fn parse(text: &str) -> Option<Self> {
                match text {
                    $text => Some(Self::$word),
                    _ => {
                        let number = text.parse().ok().filter(|number| ($range).contains(number));
                        number.map(Self::$number)
                    }
                }
            }

            fn rank(self) -> f32 {
                match self {
                    Self::$word => 0.0,
                    Self::$number(number) => number as f32,
                }
            }
        }
    };
}

word_or_number!(
    DepthBits,
    Float = "float",
    Fixed(u32),
    2..=32,
    "float, or 2 to 32",
    [2, 3, 4, 5, 6, 8, 10, 12, 14, 16, 24, 32]
);
word_or_number!(
    Samples,
    Auto = "auto",
    Passes(u32),
    1..=64,
    "auto, or 1 to 64",
    [1, 2, 4, 8, 16, 32, 64]
);
word_or_number!(
    Paths,
    Auto = "auto",
    Count(u32),
    1..=65_536,
    "auto, or 1 to 65,536",
    [1, 4, 16, 64, 256, 1024, 4096, 16_384, 65_536]
);
word_or_number!(
    PointSize,
    Auto = "auto",
    Pixels(u32),
    1..=64,
    "auto, or 1 to 64",
    [1, 2, 3, 4, 5, 7, 9, 13]
);
word_or_number!(
    Focus,
    Target = "target",
    Distance(f32),
    1e-6..=1e9,
    "target, or a distance from 1e-6 to 1e9",
    [0.5, 1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0, 13.0, 16.0, 20.0, 30.0]
);

impl Samples {
    /// The number of passes for a still picture.
    pub fn when_still(self) -> u32 {
        match self {
            Self::Auto => 16,
            Self::Passes(passes) => passes,
        }
    }

    /// The number of passes for a picture that is moving, or that is inspected pixel by pixel.
    pub fn at_least(self) -> u32 {
        match self {
            Self::Auto => 1,
            Self::Passes(passes) => passes,
        }
    }
}
