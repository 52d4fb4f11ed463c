//! The formats that a terminal shows: plain text, ANSI and asciicast.

use std::io::Write;
use std::time::{Duration, Instant};

use ratatui::buffer::Buffer;
use serde_json::json;

use super::{FrameSequence, write_error};
use crate::error::Result;
use crate::term::{self, Encoder, Tolerance};

/// Writes each frame as lines of text, with an empty line between two frames.
pub fn separate_frames(sequence: &mut FrameSequence, out: &mut dyn Write) -> Result<()> {
    for index in 0..sequence.export.frames {
        let gap: &[u8] = if index > 0 { b"\n" } else { b"" };
        let frame = match image(sequence, index)? {
            Some(image) => image,
            None => term::lines(&paint_frame(sequence, index)?, &sequence.display),
        };
        out.write_all(gap).and_then(|()| out.write_all(&frame)).map_err(write_error)?;
    }
    Ok(())
}

/// Writes the frames as the viewer would send them, and leaves the cursor under the picture, also
/// when it is cancelled.
pub fn animation(sequence: &mut FrameSequence, out: &mut dyn Write) -> Result<()> {
    let mut encoder = Encoder::default();
    let start = Instant::now();
    let played = (0..sequence.export.frames).try_for_each(|index| {
        let frame = encode_frame(sequence, index, &mut encoder)?;
        if sequence.export.live {
            std::thread::sleep(
                Duration::from_secs_f64(sequence.time_of(index)).saturating_sub(start.elapsed()),
            );
        }
        out.write_all(&frame).and_then(|()| out.flush()).map_err(write_error)
    });
    let cursor_moved = out.write_all(cursor_below(sequence).as_bytes()).and_then(|()| out.flush());
    played.and(cursor_moved.map_err(write_error))
}

fn cursor_below(sequence: &FrameSequence) -> String {
    format!("\x1b[{};1H", u32::from(sequence.area.height) + 1)
}

/// A frame as one image, if an image protocol is in use.
fn image(sequence: &mut FrameSequence, index: u32) -> Result<Option<Vec<u8>>> {
    let Some(protocol) = sequence.display.protocol() else { return Ok(None) };
    let images = sequence.display.images;
    let area = sequence.area;
    Ok(Some(term::print_image(&sequence.frame(index)?.picture, area, protocol, &images)))
}

/// Writes the stream of [`animation`] as an asciicast: a line of JSON for the header, and one with
/// a time for each frame.
pub fn asciicast(sequence: &mut FrameSequence, out: &mut dyn Write) -> Result<()> {
    let mut encoder = Encoder::default();
    let frames = sequence.export.frames;
    let mut line = |value: serde_json::Value| writeln!(out, "{value}").map_err(write_error);
    line(json!({ "version": 2, "width": sequence.area.width, "height": sequence.area.height }))?;
    for index in 0..frames {
        let mut text = String::from(if index == 0 { "\x1b[?25l" } else { "" });
        text += &String::from_utf8_lossy(&encode_frame(sequence, index, &mut encoder)?);
        if index + 1 == frames {
            text += &(cursor_below(sequence) + "\x1b[?25h");
        }
        line(json!([(sequence.time_of(index) * 1e6).round() / 1e6, "o", text]))?;
    }
    Ok(())
}

fn paint_frame(sequence: &mut FrameSequence, index: u32) -> Result<Buffer> {
    let display = sequence.display;
    let mut buffer = Buffer::empty(sequence.area);
    display.paint(&sequence.frame(index)?.picture, buffer.area, &mut buffer);
    Ok(buffer)
}

/// The bytes that update the screen to a frame. The last frame stays on the screen, so it is
/// encoded exactly.
fn encode_frame(
    sequence: &mut FrameSequence,
    index: u32,
    encoder: &mut Encoder,
) -> Result<Vec<u8>> {
    if let Some(image) = image(sequence, index)? {
        let clear: &[u8] = if index == 0 { b"\x1b[2J" } else { b"" };
        return Ok([b"\x1b[?2026h", clear, b"\x1b[H", &image, b"\x1b[?2026l"].concat());
    }
    let tolerance =
        if index + 1 == sequence.export.frames { Tolerance::EXACT } else { Tolerance::FINE };
    let mut bytes = Vec::new();
    encoder.set_target(&paint_frame(sequence, index)?, &sequence.display);
    encoder.frame(tolerance, &mut bytes);
    Ok(if bytes.is_empty() { Encoder::EMPTY_FRAME.into() } else { bytes })
}
