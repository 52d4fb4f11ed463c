//! Figures as data. A figure says what to show and what each part means; the screen chooses its
//! size and glyphs.
//!
//! A figure gets about 44x17 cells in an 80x24 terminal, and 110x41 in one of 160x48. If it needs
//! more width it takes the whole row, 80x14, and the pseudocode shrinks to its current line.
//!
//! ```text
//! Figure::row([plan.into(), tree.titled("tree"), Figure::from(table).optional()])
//!     .legend([(Role::Current, "splitter"), (Role::Accepted, "drawn")])
//! ```

mod plane;
mod sketch;
mod table;
mod ticks;

use std::convert::identity;
use std::fmt;
use std::rc::Rc;

use glam::{Vec2, Vec3};

use super::gather::gather;
pub use plane::{Mark, Plane, Scale, Shape, Xy};
pub use sketch::Sketch;
pub use table::{Cell, Frame, Table};
pub use ticks::{tick_step, tick_text, ticks};

/// What a part of a figure means. Each role has its own glyphs as well as its own colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    /// Guides, construction lines and things that no longer matter.
    Faint,
    /// What was given.
    #[default]
    Plain,
    /// One of several things to tell apart. There are six styles; 0, 1 and 2 are red, green and
    /// blue, as for x, y and z.
    Series(usize),
    Rejected,
    Accepted,
    /// What this step is about. A figure that scrolls keeps it in view.
    Current,
}

/// Whether black text is easier to read on this colour than white.
pub fn is_light(background: Vec3) -> bool {
    background.dot(Vec3::new(0.3, 0.59, 0.11)) > 0.5
}

/// A picture of one step, or a part of one.
#[derive(Clone, Debug)]
pub struct Figure {
    pub content: Content,
    pub title: String,
    pub legend: Vec<(Role, String)>,
    /// The share of the spare room that a plane or an image gets. Other content takes only what it
    /// needs.
    pub weight: u16,
    pub optional: bool,
    pub is_secondary: bool,
}

#[derive(Clone, Debug)]
pub enum Content {
    Plane(Plane),
    Table(Table),
    Tree(Node),
    Image(Image),
    /// Pieces of text, separated by spaces and wrapped.
    Words(Vec<(Role, String)>),
    Row(Vec<Figure>),
    Column(Vec<Figure>),
}

impl Figure {
    #[inline(never)]
    fn new(content: Content) -> Self {
        Self {
            content,
            title: String::new(),
            legend: Vec::new(),
            weight: 1,
            optional: false,
            is_secondary: false,
        }
    }

    /// Puts figures side by side.
    pub fn row(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::new(Content::Row(gather(parts, identity)))
    }

    /// Puts figures one above the other.
    pub fn column(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::new(Content::Column(gather(parts, identity)))
    }

    /// A note or a formula; `\n` starts a new line.
    #[inline(never)]
    pub fn text(text: impl Into<String>) -> Self {
        Self::words([(Role::Plain, text)])
    }

    /// A sequence with a role for each item, such as the drawing order so far.
    pub fn words(words: impl IntoIterator<Item = (Role, impl Into<String>)>) -> Self {
        Self::new(Content::Words(gather(words, |(role, word)| (role, word.into()))))
    }

    /// Puts a caption above it.
    #[inline(never)]
    pub fn titled(self, title: impl Into<String>) -> Self {
        Self { title: title.into(), ..self }
    }

    /// Adds a legend below it, which says what the roles stand for.
    pub fn legend(self, entries: impl IntoIterator<Item = (Role, impl Into<String>)>) -> Self {
        self.with_legend(gather(entries, |(role, text)| (role, text.into())))
    }

    #[inline(never)]
    fn with_legend(self, legend: Vec<(Role, String)>) -> Self {
        Self { legend, ..self }
    }

    pub fn weight(self, weight: u16) -> Self {
        Self { weight, ..self }
    }

    /// Lets it be left out of its row or column when there is no room.
    pub fn optional(self) -> Self {
        Self { optional: true, ..self }
    }

    /// Lets it be left out, but only if the other parts would otherwise be cut off.
    pub fn secondary(self) -> Self {
        Self { is_secondary: true, ..self }
    }

    pub fn first_plane(&mut self) -> Option<&mut Plane> {
        match &mut self.content {
            Content::Plane(plane) => Some(plane),
            Content::Row(parts) | Content::Column(parts) => {
                parts.iter_mut().find_map(Self::first_plane)
            }
            _ => None,
        }
    }

    /// Hides the labels that would give away the answer to the next question.
    pub fn hide_spoilers(&mut self) {
        match &mut self.content {
            Content::Plane(plane) => {
                let spoilers = plane.marks.iter_mut().filter(|mark| mark.is_spoiler);
                spoilers.for_each(|mark| mark.label.clear());
            }
            Content::Row(parts) | Content::Column(parts) => {
                parts.iter_mut().for_each(Self::hide_spoilers);
            }
            _ => {}
        }
    }

    /// The first mark with this role. It is the best sample for a legend, because a shape is
    /// usually added before the points on it.
    pub fn first_mark(&self, role: Role) -> Option<&Mark> {
        let is_sample = |mark: &&Mark| mark.role == role && !matches!(mark.shape, Shape::Text(_));
        match &self.content {
            Content::Plane(plane) => plane.marks.iter().find(is_sample),
            Content::Row(parts) | Content::Column(parts) => {
                parts.iter().find_map(|part| part.first_mark(role))
            }
            _ => None,
        }
    }

    /// The first plane or image, with its title and legend.
    pub fn first_picture(&self) -> Option<&Self> {
        match &self.content {
            Content::Plane(_) | Content::Image(_) => Some(self),
            Content::Row(parts) | Content::Column(parts) => {
                parts.iter().find_map(Self::first_picture)
            }
            _ => None,
        }
    }
}

/// A tree, drawn from the top down, or as an outline where that is too wide.
#[derive(Clone, Debug, Default)]
pub struct Node {
    pub label: String,
    pub role: Role,
    /// Each child has a short label for its branch, such as `+`. A `None` keeps an only child on
    /// its own side.
    pub children: Vec<(String, Option<Node>)>,
}

impl Node {
    #[inline(never)]
    pub fn new(label: impl Into<String>, role: Role) -> Self {
        Self { label: label.into(), role, children: Vec::new() }
    }

    /// Adds the next child from the left: a node, or an `Option` of one.
    #[inline(never)]
    pub fn child(mut self, branch: impl Into<String>, child: impl Into<Option<Self>>) -> Self {
        self.children.push((branch.into(), child.into()));
        self
    }

    /// The children that exist, each with the label of its branch.
    pub fn present_children(&self) -> Vec<(&str, &Self)> {
        self.children
            .iter()
            .filter_map(|(branch, child)| Some((&**branch, child.as_ref()?)))
            .collect()
    }
}

/// A true-colour picture with square pixels, painted at whatever size there is room for.
#[derive(Clone)]
pub struct Image {
    /// Width over height.
    pub aspect: f32,
    /// Given a width and a height, returns the colours in [0, 1], row by row from the top.
    pub paint: Rc<dyn Fn(usize, usize) -> Vec<Vec3>>,
    /// The native size, if the picture has one, so that it can be enlarged by a whole factor.
    pub size: Option<(usize, usize)>,
}

impl Image {
    /// A picture that can be made at any width and height, such as a frame of the renderer.
    pub fn painted(aspect: f32, paint: impl Fn(usize, usize) -> Vec<Vec3> + 'static) -> Self {
        Self { aspect, paint: Rc::new(paint), size: None }
    }

    /// A picture whose pixels are independent. `shade` is given a pixel's centre, counted from the
    /// top left, and the picture's size.
    pub fn shaded(aspect: f32, shade: impl Fn(Vec2, Vec2) -> Vec3 + 'static) -> Self {
        Self::painted(aspect, move |width, height| {
            let size = Vec2::new(width as f32, height as f32);
            let centre = |i: usize| Vec2::new((i % width) as f32, (i / width) as f32) + 0.5;
            gather(0..width * height, |i| shade(centre(i), size))
        })
    }

    /// A picture of these pixels, row by row from the top, which is enlarged without smoothing.
    pub fn fixed(width: usize, pixels: Vec<Vec3>) -> Self {
        let height = pixels.len() / width.max(1);
        let enlarge = move |w: usize, h: usize| {
            let source = |i: usize| i / w * height / h * width + i % w * width / w;
            (0..w * h).map(|i| pixels.get(source(i)).copied().unwrap_or_default()).collect()
        };
        Self {
            size: Some((width, height)),
            ..Self::painted(width as f32 / height.max(1) as f32, enlarge)
        }
    }
}

impl fmt::Debug for Image {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Image").field("aspect", &self.aspect).finish_non_exhaustive()
    }
}

macro_rules! figure_from {
    ($($kind:ident => $variant:ident),+) => {$(
        impl From<$kind> for Figure {
            #[inline(never)]
            fn from(content: $kind) -> Self {
                Self::new(Content::$variant(content))
            }
        }

        impl $kind {
            /// Makes it a figure with a caption above it.
            #[inline(never)]
            pub fn titled(self, title: impl Into<String>) -> Figure {
                Figure::from(self).titled(title)
            }
        }
    )+};
}

figure_from!(Plane => Plane, Table => Table, Node => Tree, Image => Image);
