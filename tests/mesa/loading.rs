//! Times the first picture of a large model in each format, and of one a tenth of its size.

use std::process::Command;
use std::time::Instant;

use anyhow::Result;
use rasterscope::{Geometry, Renderer, Scene};

use crate::{ROUNDS, files, printed_ms, shapes};

type Writer = fn(&Geometry) -> Vec<u8>;

const FORMATS: [(&str, Writer); 3] =
    [("knot.ply", files::ply), ("knot.stl", files::stl), ("knot.obj", files::obj)];

pub fn time_first_pictures() -> Result<()> {
    println!("\n| First picture | 200,000 triangles, ms | 2,000,000 triangles, ms | Growth |");
    println!("|---|--:|--:|--:|");
    let small = shapes::knot(800, 125);
    let large = shapes::knot(2500, 400);
    let folder = tempfile::tempdir()?;
    for (name, write) in FORMATS {
        let path = folder.path().join(name);
        let mut best = [f64::INFINITY; 2];
        for (best, geometry) in best.iter_mut().zip([&small, &large]) {
            std::fs::write(&path, write(geometry))?;
            for _ in 0..ROUNDS {
                let mut command = Command::new(std::env::current_exe()?);
                *best = best.min(printed_ms(command.arg("--first-picture").arg(&path))?);
            }
        }
        let [small, large] = best;
        println!("| {name} | {small:.0} | {large:.0} | {:.1}x |", large / small);
    }
    Ok(())
}

/// Runs in a new process, as a first picture does. In this one a small model would reuse memory
/// that an earlier round had mapped, and a large one would not.
pub fn time_first_picture(path: &str) -> Result<()> {
    let start = Instant::now();
    let mut scene = Scene::open(path)?;
    scene.settings.set("samples", "1")?;
    Renderer::new().render(&scene, 200, 100)?;
    println!("{}", start.elapsed().as_secs_f64() * 1e3);
    Ok(())
}
