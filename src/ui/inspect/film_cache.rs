//! Keeps a traced picture's paths from one frame to the next. While nothing that the light depends
//! on changes, each frame adds to them, whichever view or tool is open.

use std::sync::{Arc, LazyLock};
use std::time::Duration;

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::error::Result;
use crate::pipeline::output::Film;
use crate::pipeline::{Frame, Renderer, Request};
use crate::scene::{Object, Scene, Settings};

/// Tracing has threads of its own. On the shared ones, the thread that reads keys would wait behind
/// it to encode an image.
static TRACING_THREADS: LazyLock<Option<ThreadPool>> =
    LazyLock::new(|| ThreadPoolBuilder::new().build().ok());

/// How far a traced picture has been refined, in paths for each pixel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PathCount {
    pub done: u32,
    pub wanted: u32,
    /// The paths that were traced for this frame.
    pub added: u32,
    /// How long all of `done` took.
    pub time: Duration,
}

#[derive(Debug, Default)]
pub struct FilmCache(Option<CachedFilm>);

#[derive(Debug)]
struct CachedFilm {
    scene: Scene,
    shape: (u32, u32, f32),
    film: Arc<Film>,
    time: Duration,
}

impl PathCount {
    pub fn is_finished(&self) -> bool {
        self.done >= self.wanted
    }
}

impl FilmCache {
    /// Draws a frame. A traced one starts from the cached paths, and adds more until it has the
    /// number that is requested or the picture is finished.
    pub fn draw(
        &mut self,
        renderer: &mut Renderer,
        scene: &Scene,
        request: &Request,
    ) -> Result<(Frame, Option<PathCount>)> {
        let shape = (request.width, request.height, request.pixel_aspect);
        self.0.take_if(|cached| cached.shape != shape || !has_same_paths(&cached.scene, scene));
        if !scene.settings.is_traced() {
            return Ok((renderer.draw(scene, request)?.clone(), None));
        }
        let wanted = scene.settings.paths_when_still(request.width, request.height);
        let film = self.0.as_ref().map(|cached| cached.film.clone());
        let before = film.as_ref().map_or(0, |film| film.paths);
        let request = Request { film, paths: request.paths.min(wanted), ..request.clone() };
        let mut draw = || renderer.draw(scene, &request).cloned();
        let frame = match &*TRACING_THREADS {
            Some(threads) => threads.install(draw)?,
            None => draw()?,
        };
        let Some(film) = frame.film.clone() else { return Ok((frame, None)) };
        let added = film.paths - before;
        let mut time = self.0.as_ref().map_or(Duration::ZERO, |cached| cached.time);
        if added > 0 {
            time += frame.stats.total_time();
        }
        let count = PathCount { done: film.paths, wanted, added, time };
        self.0 = Some(CachedFilm { scene: scene.clone(), shape, film, time });
        Ok((frame, Some(count)))
    }
}

/// Whether two states of the viewer's scene give the same paths. An object that is loaded again has
/// another id, so only what keys can change is compared.
pub fn has_same_paths(a: &Scene, b: &Scene) -> bool {
    let is_alike = |(a, b): (&Object, &Object)| {
        (a.id(), a.up, a.animation, a.matrix) == (b.id(), b.up, b.animation, b.matrix)
            && a.hidden == b.hidden
    };
    // Tone mapping comes after the paths are summed.
    let Settings { exposure, tone_map, .. } = a.settings;
    a.settings == Settings { exposure, tone_map, ..b.settings }
        && (a.camera, a.section) == (b.camera, b.section)
        && (a.time == b.time || !a.is_animated())
        && a.lights == b.lights
        && a.objects.len() == b.objects.len()
        && a.objects.iter().zip(&b.objects).all(is_alike)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pipeline::testing::{random_scene, with};

    #[test]
    fn paths_are_kept_until_the_light_changes_and_never_pass_the_setting() {
        let scene = with(&random_scene(3, 2), "illumination=path paths=4");
        let added_after = |change: fn(&mut Scene)| {
            let mut kept = FilmCache::default();
            let mut changed = scene.clone();
            change(&mut changed);
            [(&scene, 3), (&changed, 9)].map(|(scene, paths)| {
                let request = Request { paths, ..Request::new(3, 3) };
                kept.draw(&mut Renderer::new(), scene, &request).unwrap().1.unwrap().added
            })
        };
        assert_eq!(added_after(|_| {}), [3, 1]);
        assert_eq!(added_after(|scene| scene.settings.set("exposure", "1").unwrap()), [3, 1]);
        let changes: [fn(&mut Scene); 6] = [
            |scene| scene.camera.orbit(1.0, 0.0),
            |scene| scene.lights[0].direction.x += 1.0,
            |scene| scene.objects[0].hide(&["*"]).unwrap(),
            |scene| scene.objects[0] = scene.objects[0].clone(),
            |scene| scene.section = "x=0".parse().ok(),
            |scene| scene.settings.set("bounces", "1").unwrap(),
        ];
        assert_eq!(changes.map(added_after), [[3, 4]; 6]);
    }
}
