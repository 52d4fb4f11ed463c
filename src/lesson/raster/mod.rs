//! Lessons on turning lines and polygons into pixels.

mod checkerboard;
mod dda;
mod drawing;
mod edge_function;
mod grid;
mod hidden_lines;
mod line;
mod midpoint;
mod perspective;
mod point_in_polygon;
mod scanline;
#[cfg(test)]
mod tests;
mod triangle_fill;

use super::Lesson;

pub const LESSONS: &[&Lesson] = &[
    &dda::LESSON,
    &midpoint::LESSON,
    &triangle_fill::LESSON,
    &point_in_polygon::LESSON,
    &scanline::LESSON,
    &edge_function::LESSON,
    &perspective::LESSON,
    &hidden_lines::LESSON,
];
