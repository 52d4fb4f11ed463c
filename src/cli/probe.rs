//! `rasterscope probe`: every fragment that reached one pixel.

use glam::{UVec2, Vec3};
use serde_json::{Value, json};

use super::args::{Dimensions, SceneArgs};
use super::{print, progress};
use crate::error::Result;
use crate::pipeline::inspect::{self, FragmentTrace, PixelHistory, PixelPaths, Terms, VertexTrace};
use crate::pipeline::output::blend;
use crate::pipeline::traced::{PathRecord, RayRecord};
use crate::pipeline::{FragmentResult, Pass, Picture, Renderer, Request};
use crate::scene::Scene;
use crate::ui::inspect::probe::report::{Entry, clip_result_name, sections};
use crate::ui::inspect::probe::{parse_pixel, path_report};
use crate::words::{grouped, plural};

const TEXT_WIDTH: usize = 60;

pub const EXAMPLES: &str = "Examples:
  rasterscope probe model.obj --pixels 200x100 --at 100,50
  rasterscope probe --demo overlap --at 100,50 --visibility=painter --json";

#[derive(clap::Args, Debug)]
pub struct Args {
    /// The picture's size
    #[arg(long, value_name = "WxH", default_value = "200x100")]
    pixels: Dimensions,
    /// The pixel, from 0,0 at the top left [default: the middle one]
    #[arg(long, value_name = "X,Y", value_parser = parse_pixel, allow_hyphen_values = true)]
    at: Option<UVec2>,
    /// Print the history as JSON, with the numbers of every fragment
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    scene: SceneArgs,
}

struct PixelReport<'a> {
    history: PixelHistory,
    pass: Pass<'a>,
    /// The colour that each antialiasing pass gave the pixel.
    samples: Vec<[u8; 4]>,
    /// The mean of the samples.
    color: [u8; 4],
    paths: Option<PixelPaths>,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let Dimensions(width, height) = args.pixels;
    let pixel = args.at.unwrap_or(UVec2::new(width, height) / 2);
    inspect::check_inside(pixel, &Request::new(width, height))?;
    let scene = args.scene.load()?;
    let text = progress::with_bar(|progress| -> Result<_> {
        let passes = if scene.settings.is_traced() { 1 } else { scene.settings.samples.at_least() };
        let paths = scene.settings.paths_when_still(width, height);
        let request =
            Request { passes, paths, progress: progress.clone(), ..Request::new(width, height) };
        let report = PixelReport::new(&scene, &request, pixel)?;
        Ok(if args.json { format!("{:#}\n", report.json()) } else { report.text() })
    })?;
    Ok(print(&text)?)
}

impl<'a> PixelReport<'a> {
    fn new(scene: &'a Scene, request: &Request, pixel: UVec2) -> Result<Self> {
        let renderer = &mut Renderer::new();
        let (history, pass) = PixelHistory::record(renderer, scene, request, pixel)?;
        let (samples, color) = match request.passes {
            1 => (vec![history.color], history.color),
            _ => {
                let (samples, color) = inspect::samples(renderer, scene, request, pixel)?;
                (samples.into_iter().map(Picture::encode).collect(), color)
            }
        };
        let paths = PixelPaths::record(&pass, request, pixel)?;
        Ok(Self { history, pass, samples, color, paths })
    }

    fn text(&self) -> String {
        let history = &self.history;
        let [r, g, b, _] = self.color;
        let pixel = history.pixel;
        let entries = Entry::all(history, &self.pass);
        let count = plural(history.hits.len(), "fragment");
        let mut lines =
            vec![format!("Pixel {},{} is {r} {g} {b}, after {count}.", pixel.x, pixel.y)];
        if self.samples.len() > 1 {
            lines.push(format!(
                "That is the mean of {} passes; this is the one through its centre.",
                self.samples.len()
            ));
        }
        if let Some(paths) = &self.paths {
            let count = plural(paths.count as usize, path_report::noun(self.pass.scene));
            lines.push(format!("That is the mean of {count}. The fragments' colours are local."));
        }
        if !entries.is_empty() {
            lines.extend([
                String::new(),
                format!(
                    "{:<20}{:>9}{:>11}  {:<10}colour",
                    "object", "triangle", "depth", "verdict"
                ),
            ]);
            lines.extend(entries.iter().map(text_row));
        }
        lines.extend(
            (history.omitted > 0)
                .then(|| format!("and {} that were not kept", grouped(history.omitted))),
        );
        if let Some(chosen) = history.chosen(None) {
            let entry = &entries[chosen];
            let trace = history.fragment_trace(&self.pass, chosen);
            lines.extend([String::new(), format!("{} {}", entry.name, entry.number())]);
            let scene = self.pass.scene;
            let own = sections(&entries, chosen, trace.as_ref(), scene, TEXT_WIDTH);
            let of_paths = |paths| path_report::sections(paths, 0, scene, TEXT_WIDTH);
            for section in own.into_iter().chain(self.paths.iter().flat_map(of_paths)) {
                lines.push(format!("  {}", section.title));
                lines.extend(section.rows.iter().map(|row| format!("    {row}")));
            }
        }
        lines.join("\n") + "\n"
    }

    fn json(&self) -> Value {
        let history = &self.history;
        let entries = Entry::all(&self.history, &self.pass);
        let entry = |(index, entry)| entry_json(entry, history.fragment_trace(&self.pass, index));
        let mut fragments: Vec<_> = entries.iter().enumerate().map(entry).collect();
        let culled = fragments.split_off(history.hits.len());
        json!({
            "pixel": history.pixel.to_array(),
            "color": self.color[..3],
            "samples": self.samples.iter().map(|sample| &sample[..3]).collect::<Vec<_>>(),
            "fragments": fragments,
            "culled": culled,
            "omitted": history.omitted,
            "traced": self.paths.as_ref().map(|paths| paths_json(paths, self.pass.scene)),
        })
    }
}

fn paths_json(paths: &PixelPaths, scene: &Scene) -> Value {
    let ray = |ray: &RayRecord| {
        json!({
            "kind": ray.cast.kind(),
            "depth": ray.cast.depth,
            "name": path_report::target(ray, paths, scene),
            "point": ray.hit.map(|hit| hit.position.to_array()),
            "throughput": ray.cast.throughput.to_array(),
            "added": ray.added().to_array(),
        })
    };
    let path = |path: &PathRecord| path.rays.iter().map(ray).collect::<Value>();
    json!({
        "count": paths.count,
        "direct": paths.direct.to_array(),
        "indirect": paths.indirect.to_array(),
        "paths": paths.recorded.iter().map(path).collect::<Value>(),
    })
}

fn text_row(entry: &Entry) -> String {
    let color = entry.fragment.map_or(String::new(), |fragment| {
        fragment.color[..3].iter().map(|byte| format!("{byte:>3} ")).collect()
    });
    let row = format!(
        "{:<20}{:>9}{:>11.7}  {:<10}{color}",
        entry.name,
        entry.number(),
        entry.depth,
        entry.verdict.name()
    );
    row.trim_end().to_owned()
}

fn entry_json(entry: &Entry, trace: Option<FragmentTrace>) -> Value {
    let trace = trace.as_ref();
    json!({
        "object": entry.object,
        "name": entry.name,
        "triangle": entry.triangle,
        "depth": entry.depth,
        "passed": entry.fragment.is_some_and(|fragment| fragment.verdict == FragmentResult::Passed),
        "verdict": entry.verdict.name(),
        "color": entry.fragment.map(|fragment| fragment.color[..3].to_vec()),
        "clip": trace.map(|trace| clip_result_name(trace.clip_result)),
        "weights": trace.map(|trace| trace.weights.to_array()),
        "vertices": trace.map(|trace| trace.vertices.map(vertex_json)),
        "lighting": trace.and_then(lighting_json),
        "pbr": trace.and_then(pbr_json),
        "blend": entry.fragment.and_then(|fragment| fragment.blend).map(blend_json),
    })
}

fn pbr_json(trace: &FragmentTrace) -> Option<Value> {
    let material = trace.physical?;
    Some(json!({
        "base": material.base_color.to_array(),
        "metallic": material.metallic,
        "roughness": material.roughness,
        "occlusion": material.occlusion,
        "transmission": material.transmission,
        "radiance": trace.radiance()?.to_array(),
    }))
}

fn blend_json(blend: blend::Event) -> Value {
    json!({
        "alpha": blend.layer.alpha,
        "source": blend.layer.color.to_array(),
        "transmittance": blend.layer.transmittance().to_array(),
        "destination": blend.destination.to_array(),
        "result": blend.result.to_array(),
    })
}

fn vertex_json(vertex: VertexTrace) -> Value {
    json!({
        "object": vertex.object.to_array(),
        "world": vertex.world.to_array(),
        "view": vertex.view.to_array(),
        "clip": vertex.clip.to_array(),
        "outcode": vertex.outcode.bits(3),
        "normalized": vertex.normalized.map(|at| at.to_array()),
        "window": vertex.window.map(|at| at.to_array()),
    })
}

fn lighting_json(trace: &FragmentTrace) -> Option<Value> {
    let term = |term: &dyn Fn(&Terms) -> Vec3| trace.blended(term).map(|term| term.to_array());
    let light = |index: usize| {
        json!({
            "diffuse": term(&|terms| terms.lights[index].diffuse),
            "specular": term(&|terms| terms.lights[index].specular),
        })
    };
    Some(json!({
        "ambient": term(&|terms| terms.ambient),
        "lights": (0..trace.lightings.first()?.lights.len()).map(light).collect::<Vec<_>>(),
        "tint": term(&|terms| terms.point.tint),
        "emission": trace.emission().to_array(),
        "texel": trace.texel.map(|texel| texel.to_array()),
    }))
}
