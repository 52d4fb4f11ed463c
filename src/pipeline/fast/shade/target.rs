//! Writes shaded pixels to the colour target, sixteen at a time.

use glam::Vec3;

use crate::pipeline::Pass;
use crate::pipeline::canvas::phase::{self, DrawPhase};
use crate::pipeline::fast::buffer::VisibilityBuffer;
use crate::pipeline::model::Instance;
use crate::pipeline::output::{ColorSpace, ColorTarget};
use crate::pipeline::simd::{FloatLanes, I32x8, Isa, LANES, Vectors, WIDE_LANES, WideLanes, srgb};
use crate::scene::settings::Draw;

/// The visibility buffer that is being shaded, and the colours that are written.
pub struct Target<'a, 'c> {
    pub pass: &'a Pass<'a>,
    pub buffer: &'a VisibilityBuffer,
    /// Whether it is the buffer's faces or its edges that are being shaded.
    pub phase: DrawPhase,
    pub color: ColorTarget<'c>,
    pub shaded: u64,
}

/// The pixels of a group.
#[derive(Clone, Copy)]
pub struct Pixels<F: FloatLanes> {
    pub x: F::Int,
    pub y: F::Int,
    /// The lanes from this one on repeat an earlier lane.
    pub count: usize,
}

impl Target<'_, '_> {
    #[inline(always)]
    pub fn write<F: WideLanes>(
        &mut self,
        instance: &Instance,
        pixels: &Pixels<F>,
        color: Vectors<F>,
    ) {
        let rect = self.buffer.rect;
        let indices = (pixels.y - rect.min.y) * rect.end.x + pixels.x;
        let recolors = self.phase == DrawPhase::LinesAndPoints
            && matches!(self.pass.settings.draw, Draw::FillEdges | Draw::Outline);
        self.shaded += pixels.count as u64;
        match &mut self.color {
            ColorTarget::Bytes { pixels, background } if !recolors => {
                let indices = F::int_halves(indices);
                let encoded = F::int_halves(rgba_bytes(color, background.space));
                scatter(pixels, indices[0], encoded[0]);
                scatter(pixels, indices[1], encoded[1]);
            }
            _ => {
                let indices: [i32; WIDE_LANES] = bytemuck::cast(F::from_bits(indices).to_array());
                let channels = [color.x.to_array(), color.y.to_array(), color.z.to_array()];
                self.write_floats(
                    recolors.then_some(instance),
                    &indices[..pixels.count],
                    &channels,
                );
            }
        }
    }

    /// Writes one pixel at a time. If they are `edges_of` an instance, they get the colour that
    /// edges have over faces.
    fn write_floats(
        &mut self,
        edges_of: Option<&Instance>,
        indices: &[i32],
        [red, green, blue]: &[[f32; WIDE_LANES]; 3],
    ) {
        for (lane, &index) in (0..WIDE_LANES).zip(indices) {
            let shaded = Vec3::new(red[lane], green[lane], blue[lane]);
            let color =
                edges_of.map_or(shaded, |instance| phase::edge_color(self.pass, instance, shaded));
            self.color.write(index as usize, color);
        }
    }

    /// Gives the faces the background's colour.
    pub fn blank_faces(&mut self) {
        let blank = self.pass.color_space.convert(self.pass.scene.background);
        for (index, _) in self.buffer.ids.iter().enumerate().filter(|&(_, &id)| id != 0) {
            self.color.write(index, blank);
            self.shaded += 1;
        }
    }
}

/// Four bytes in each lane, from red in the lowest to an opaque alpha. The shader has already
/// clamped `color`.
#[inline(always)]
fn rgba_bytes<F: FloatLanes>(color: Vectors<F>, space: ColorSpace) -> F::Int {
    let [red, green, blue] = match space {
        ColorSpace::Display => {
            let Vectors { x, y, z } = color * F::from(255.0) + F::from(0.5);
            [x.truncate(), y.truncate(), z.truncate()]
        }
        ColorSpace::Linear => {
            [srgb::encode_byte(color.x), srgb::encode_byte(color.y), srgb::encode_byte(color.z)]
        }
    };
    red + green * (1 << 8) + blue * (1 << 16) + (-1 << 24)
}

/// Stores each lane's word at its index. Eight pixels in a row take a single store.
#[inline(always)]
fn scatter<S: Isa>(pixels: &mut [[u8; 4]], indices: I32x8<S>, words: I32x8<S>) {
    let first = indices.to_array()[0];
    if (indices - I32x8::lane_numbers()).equals(first).all() {
        let span = &mut pixels[first as usize..][..LANES];
        for (pixel, word) in span.iter_mut().zip(words.to_array()) {
            *pixel = word.to_le_bytes();
        }
    } else {
        for (index, word) in indices.to_array().into_iter().zip(words.to_array()) {
            pixels[index as usize] = word.to_le_bytes();
        }
    }
}
