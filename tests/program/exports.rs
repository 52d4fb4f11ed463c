//! What `render` writes, read back by other libraries.

use std::io::Cursor;

use image::codecs::gif::GifDecoder;
use image::{AnimationDecoder, RgbImage};

use crate::harness::{Folder, RunOutput};

const RENDER: &str = "render model.obj --samples=1";

fn picture(folder: &Folder, flags: &str) -> RgbImage {
    folder.run(&format!("{RENDER} --pixels 40x24 -o picture.png {flags}")).text();
    image::load_from_memory(&folder.read("picture.png")).unwrap().into_rgb8()
}

/// The 40x24 pixels that half blocks leave on a terminal.
fn replayed(stream: &str) -> RgbImage {
    let mut emulator = vt100::Parser::new(13.try_into().unwrap(), 40.try_into().unwrap(), 0);
    emulator.process(stream.replace('\n', "\r\n").as_bytes());
    RgbImage::from_fn(40, 24, |x, y| {
        let cell = emulator.screen().cell(y as u16 / 2, x as u16).unwrap();
        match if cell.contents() == ["▀", "▄"][y as usize % 2] {
            cell.fgcolor()
        } else {
            cell.bgcolor()
        } {
            vt100::Color::Rgb(r, g, b) => image::Rgb([r, g, b]),
            other => panic!("{other:?} at {x},{y}"),
        }
    })
}

#[test]
fn ansi_shows_the_png_s_pixels_in_either_half_block() {
    let folder = Folder::new();
    for (glyphs, other) in [("half", '▄'), ("half-low", '▀')] {
        let ansi = folder.run(&format!("{RENDER} --size 40x12 --glyphs {glyphs}")).text();
        assert!(replayed(&ansi) == picture(&folder, "") && !ansi.contains(other), "{glyphs}");
    }
}

#[test]
fn an_ansi_animation_and_a_cast_end_on_the_exact_last_frame() {
    let folder = Folder::new();
    let last = picture(&folder, "--azimuth 30");
    let stream = folder.run(&format!("{RENDER} --size 40x12 --frames 4 --step 10")).text();
    assert_eq!(["\x1b[?2026h", "\x1b[?2026l"].map(|mark| stream.matches(mark).count()), [4, 4]);
    assert!(replayed(&stream) == last);

    folder.run(&format!("{RENDER} --size 40x12 --frames 4 --step 10 --fps 10 -o a.cast")).text();
    let cast = String::from_utf8(folder.read("a.cast")).unwrap();
    let lines: Vec<serde_json::Value> =
        cast.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(lines[0], serde_json::json!({ "version": 2, "width": 40, "height": 12 }));
    assert_eq!(
        lines[1..].iter().map(|event| event[0].as_f64().unwrap()).collect::<Vec<_>>(),
        [0.0, 0.1, 0.2, 0.3]
    );
    assert!(
        replayed(&lines[1..].iter().map(|event| event[2].as_str().unwrap()).collect::<String>())
            == last
    );
}

#[test]
fn a_gif_makes_one_full_turn_at_the_rate_asked_for() {
    let folder = Folder::new();
    folder.run(&format!("{RENDER} --pixels 40x24 --frames 3 --fps 20 -o turn.GIF")).text();
    let frames = GifDecoder::new(Cursor::new(folder.read("turn.GIF")))
        .unwrap()
        .into_frames()
        .collect_frames()
        .unwrap();
    assert_eq!(
        frames.iter().map(|frame| frame.delay().numer_denom_ms()).collect::<Vec<_>>(),
        [(50, 1); 3]
    );
    for (seen, wanted) in
        frames[1].buffer().pixels().zip(picture(&folder, "--azimuth 120").pixels())
    {
        assert!(
            (0..3).all(|channel| seen[channel].abs_diff(wanted[channel]) <= 8),
            "{seen:?} for {wanted:?}"
        );
    }
}

#[test]
fn depth_is_a_float_map_with_its_bottom_row_first() {
    let folder = Folder::new();
    let colors = picture(&folder, "--depth-output depth.pfm");
    let file = folder.read("depth.pfm");
    let depths = file.strip_prefix(b"Pf\n40 24\n-1.0\n").unwrap().as_chunks().0;
    assert_eq!(depths.len(), 40 * 24);
    for (x, y, color) in colors.enumerate_pixels() {
        let depth = f32::from_le_bytes(depths[((23 - y) * 40 + x) as usize]);
        assert_eq!(depth == 1.0, color == colors.get_pixel(0, 0), "at {x},{y}");
    }
}

#[test]
fn a_second_output_is_not_written_to_a_file_named_dash() {
    let folder = Folder::new();
    for call in ["render model.obj --depth-output -", "bench model.obj -o -"] {
        folder.run(call).assert_refused(2, &["name a file"]);
    }
    assert!(!folder.path("-").exists());
}

#[test]
fn a_float_map_holds_linear_colour_before_tone_mapping() {
    let folder = Folder::new();
    let scene = "background = 0.5\nambient = 0\n[camera]\neye = [0, 0, 3]\n[[light]]\n\
                 direction = [0, 0, -1]\ncolor = 3\n[[object]]\nmesh = 'builtin:cube.obj'\n\
                 scale = 0.3\nmaterial = { diffuse = 1, specular = 0 }";
    folder.write("a.toml", scene);
    folder.run("render a.toml --shading=pbr --exposure=2 --samples=1 --pixels 5x3 -o a.pfm").text();
    let file = folder.read("a.pfm");
    let values = file.strip_prefix(b"PF\n5 3\n-1.0\n").unwrap().as_chunks().0;
    let [corner, centre] = [0, 7].map(|pixel| f32::from_le_bytes(values[3 * pixel]));
    assert!((corner - 0.214).abs() < 1e-3 && (centre - 3.0).abs() < 1e-3, "{corner} {centre}");
}

#[test]
fn text_no_color_and_a_dumb_terminal_get_plain_ascii_of_the_size_asked_for() {
    let folder = Folder::new();
    let text = folder.run(&format!("{RENDER} --size 30x10 --format text")).text();
    assert!(
        text.lines().map(str::len).eq([30; 10])
            && text.lines().flat_map(str::bytes).all(|byte| (32..127).contains(&byte))
    );
    assert!(text.split_whitespace().count() >= 4, "{text}");
    for (name, value) in [("NO_COLOR", "1"), ("TERM", "dumb")] {
        assert_eq!(
            RunOutput::of(folder.command(&format!("{RENDER} --size 30x10")).env(name, value))
                .text(),
            text
        );
    }
}

#[test]
fn a_model_s_own_texture_is_not_overwritten() {
    let folder = Folder::new();
    picture(&folder, "");
    let texture = folder.read("picture.png");
    folder.write(
        "scene.toml",
        "[[object]]\nmesh = 'model.obj'\nmaterial = { texture = 'picture.png' }\n",
    );
    folder
        .run("render scene.toml --pixels 8x8 -o ./picture.png")
        .assert_refused(2, &["picture.png", "another name"]);
    assert_eq!(folder.read("picture.png"), texture);
}

#[test]
fn a_failed_render_leaves_the_old_file_whole() {
    let folder = Folder::new();
    folder.write("old.gif", "old");
    folder
        .run(&format!("{RENDER} --pixels 8x8 --frames 3 -o old.gif --depth-output nowhere/d.pfm"))
        .assert_refused(1, &["d.pfm"]);
    assert_eq!(folder.read("old.gif"), b"old");
    assert_eq!(std::fs::read_dir(folder.path(".")).unwrap().count(), 2);
}

#[cfg(unix)]
#[test]
fn a_closed_pipe_ends_a_long_render_quietly() {
    let line =
        "(rasterscope render model.obj --frames 10000 --step 7; echo status $? >&2) | head -c 1";
    assert_eq!(RunOutput::of(&mut Folder::new().shell(line)).stderr, "status 0\n");
}

#[cfg(unix)]
#[test]
fn a_long_render_shows_progress_and_ctrl_c_leaves_no_file() {
    let folder = Folder::new();
    let mut pty = folder.open("render model.obj --frames 10000 -o long.cast");
    pty.wait_for("% drawing frames");
    pty.press("\x03");
    assert_ne!(pty.finish(), Some(0));
    assert_eq!(std::fs::read_dir(folder.path(".")).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn a_link_stays_a_link_and_its_file_keeps_its_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::new();
    folder.write("real.txt", "old");
    std::fs::set_permissions(folder.path("real.txt"), PermissionsExt::from_mode(0o640)).unwrap();
    symlink("real.txt", folder.path("link.txt")).unwrap();
    folder.run(&format!("{RENDER} -o link.txt")).text();
    assert!(folder.path("link.txt").is_symlink() && folder.read("real.txt") != b"old");
    assert_eq!(folder.path("real.txt").metadata().unwrap().permissions().mode() & 0o777, 0o640);
}
