//! `cargo bench --bench mesa`: draws generated scenes with rasterscope and with Mesa's llvmpipe,
//! compares the pictures, and prints both frame times and their ratio. Then it times the modes that
//! OpenGL lacks, and shows how rasterscope's time grows with triangles, pixels and file size.
//!
//! A word after `--` picks the workloads that have it in their name or size. `load` picks loading.

mod files;
mod gl;
mod loading;
mod reference;
mod shaders;
mod shapes;
mod workloads;

use std::process::{Command, ExitCode};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use rasterscope::{Camera, Renderer, Scene, Vec3};

use reference::Reference;
use workloads::Workload;

/// Each side's figure is its best median of this many alternating rounds.
const ROUNDS: usize = 3;
/// A pixel differs when a channel is off by more than this, of 255.
const TOLERANCE: u8 = 4;
const MAX_DIFFERING_PERCENT: f64 = 0.5;

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().collect();
    let outcome = match &arguments[1..] {
        [flag, index] if flag == "--llvmpipe" => time_llvmpipe(index),
        [flag, path] if flag == "--first-picture" => loading::time_first_picture(path),
        words => match words.iter().find(|word| !word.starts_with('-')) {
            Some(word) if word == "load" => loading::time_first_pictures(),
            Some(word) => compare(word).and_then(|()| time_ours_alone(word)),
            None => compare("")
                .and_then(|()| time_ours_alone(""))
                .and_then(|()| show_growth())
                .and_then(|()| loading::time_first_pictures()),
        },
    };
    outcome
        .inspect_err(|error| eprintln!("{error:#}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn compare(word: &str) -> Result<()> {
    println!("Against {}\n", gl::Gl::open(1, 1)?.renderer_name());
    println!(
        "| Workload | Pixels | Triangles | rasterscope, ms | llvmpipe, ms | Ratio | Pixels that differ |"
    );
    println!("|---|---|--:|--:|--:|--:|--:|");
    for (index, make) in workloads::ALL.iter().enumerate() {
        let workload = make();
        if !workload.matches(word) {
            continue;
        }
        let scene = workload.scene()?;
        let Workload { name, size: [width, height], .. } = &workload;
        let differing = differing_percent(&workload, &scene)?;
        let mut ours = f64::INFINITY;
        let mut theirs = f64::INFINITY;
        for _ in 0..ROUNDS {
            ours = ours.min(our_ms(&workload, &scene)?);
            for threads in [0, std::thread::available_parallelism()?.get()] {
                theirs = theirs.min(llvmpipe_ms(index, threads)?);
            }
        }
        let triangles = scene.triangle_count();
        let ratio = theirs / ours;
        println!(
            "| {name} | {width}x{height} | {triangles} | {ours:.3} | {theirs:.2} | {ratio:.1}x | {differing:.2}% |"
        );
        ensure!(differing <= MAX_DIFFERING_PERCENT, "the two pictures of {name} are not the same");
    }
    Ok(())
}

/// The yardstick is the same scene on the readable path, under the z-buffer.
fn time_ours_alone(word: &str) -> Result<()> {
    println!(
        "\n| Workload | Pixels | Triangles | rasterscope, ms | Readable z-buffer, ms | Ratio |"
    );
    println!("|---|---|--:|--:|--:|--:|");
    for workload in workloads::OURS_ALONE.map(|make| make()).iter().filter(|one| one.matches(word))
    {
        let scene = workload.scene()?;
        let mut yardstick = scene.clone();
        yardstick.settings.set("fill", "edge-function")?;
        yardstick.settings.set("visibility", "z-buffer")?;
        let mut ours = f64::INFINITY;
        let mut readable = f64::INFINITY;
        for _ in 0..ROUNDS {
            ours = ours.min(our_ms(workload, &scene)?);
            readable = readable.min(our_ms(workload, &yardstick)?);
        }
        let Workload { name, size: [width, height], .. } = workload;
        let triangles = scene.triangle_count();
        let ratio = readable / ours;
        println!(
            "| {name} | {width}x{height} | {triangles} | {ours:.2} | {readable:.2} | {ratio:.1}x |"
        );
    }
    Ok(())
}

fn show_growth() -> Result<()> {
    println!("\n| Pixels | Triangles | rasterscope, ms |\n|---|--:|--:|");
    for workload in workloads::growing() {
        let scene = workload.scene()?;
        let [width, height] = workload.size;
        let rounds = (0..ROUNDS).map(|_| our_ms(&workload, &scene)).collect::<Result<Vec<_>>>()?;
        let best = rounds.into_iter().fold(f64::INFINITY, f64::min);
        println!("| {width}x{height} | {} | {best:.3} |", scene.triangle_count());
    }
    Ok(())
}

/// The pixels that differ, as a percentage of those that either renderer drew on.
fn differing_percent(workload: &Workload, scene: &Scene) -> Result<f64> {
    let mut reference = Reference::new(workload)?;
    reference.draw(&workload.camera);
    let theirs: Vec<[u8; 4]> = reference.pixels().copied().collect();
    let mut renderer = Renderer::new();
    let ours = &renderer.render(scene, workload.size[0], workload.size[1])?.pixels;
    let background =
        workloads::BACKGROUND.to_array().map(|channel| (channel * 255.0).round() as u8);
    let is_drawn = |pixel: &[u8; 4]| pixel[..3] != background;
    let width = workload.size[0] as usize;
    let is_drawn_near = |pixels: &[[u8; 4]], index: usize| {
        let rows = [index.saturating_sub(width), index, index + width];
        let around = rows.into_iter().flat_map(|middle| middle.saturating_sub(1)..=middle + 1);
        around.filter_map(|index| pixels.get(index)).any(is_drawn)
    };
    // OpenGL chooses the pixels of a line by another rule than the midpoint algorithm, so lines and
    // points need only lie within a pixel of each other.
    let differs = |&index: &usize| match workload.draw {
        "fill" => {
            (0..3).any(|channel| ours[index][channel].abs_diff(theirs[index][channel]) > TOLERANCE)
        }
        _ => !is_drawn_near(ours, index) || !is_drawn_near(&theirs, index),
    };
    let drawn = (0..ours.len()).filter(|&index| is_drawn(&ours[index]) || is_drawn(&theirs[index]));
    Ok(100.0 * drawn.clone().filter(differs).count() as f64 / drawn.count() as f64)
}

fn our_ms(workload: &Workload, scene: &Scene) -> Result<f64> {
    let mut scene = scene.clone();
    let mut renderer = Renderer::new();
    median_ms(workload, |camera| {
        scene.camera = *camera;
        if workload.moves {
            scene.objects[0].transform.rotate += Vec3::new(2.0, 3.0, 0.0);
        }
        renderer.render(&scene, workload.size[0], workload.size[1])?;
        Ok(())
    })
}

/// Times llvmpipe in a process of its own, since it reads its number of threads only once.
fn llvmpipe_ms(index: usize, threads: usize) -> Result<f64> {
    let mut command = Command::new(std::env::current_exe()?);
    command.args(["--llvmpipe", &index.to_string()]).env("LP_NUM_THREADS", threads.to_string());
    printed_ms(&mut command)
}

/// Runs a command that prints a time, and returns that.
fn printed_ms(command: &mut Command) -> Result<f64> {
    let output = command.output()?;
    String::from_utf8(output.stdout)?.trim().parse().context(String::from_utf8(output.stderr)?)
}

fn time_llvmpipe(index: &str) -> Result<()> {
    let workload = workloads::ALL.get(index.parse::<usize>()?).context("no such workload")?();
    let mut reference = Reference::new(&workload)?;
    let draw = |camera: &Camera| {
        reference.draw(camera);
        Ok(())
    };
    println!("{}", median_ms(&workload, draw)?);
    Ok(())
}

/// The median time of frames that are 3 degrees apart. The first few compile shaders and fill
/// buffers, and are not counted.
fn median_ms(workload: &Workload, mut draw: impl FnMut(&Camera) -> Result<()>) -> Result<f64> {
    const WARM_UP: usize = 3;
    let mut camera = workload.camera;
    let mut times = Vec::new();
    for _ in 0..WARM_UP + workload.frames {
        camera.orbit(3.0, 0.0);
        let start = Instant::now();
        draw(&camera)?;
        times.push(start.elapsed().as_secs_f64() * 1e3);
    }
    times[WARM_UP..].sort_by(f64::total_cmp);
    Ok(times[WARM_UP + workload.frames / 2])
}
