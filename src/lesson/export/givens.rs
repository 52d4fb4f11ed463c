//! Words the values of an exercise as a book would, without the names and the syntax of keys.

use crate::lesson::figure::{Role, Table};
use crate::lesson::input::{Item, is_among};
use crate::lesson::{Input, Key};

/// Lessons, keys, and their label where the key's help does not serve as one. After a colon comes
/// the wording of an item, with `#` for each number. A key that the solution's notes state has no
/// label. `*` stands for any lesson.
const WORDING: &[(&str, &str, &str)] = &[
    ("*", "steps order form ties", ""),
    ("normals", "weights", ""),
    ("cohen-sutherland", "bits", ""),
    ("z-buffer", "func write clear", ""),
    ("bsp-build bsp-traverse", "front splitter", ""),
    ("transform-2d", "polygon", "the vertices"),
    ("transform", "triangle", "the vertices, in object space"),
    ("transform", "scale", "the scale factors along x, y and z"),
    ("*", "rotate", "the rotation: #° about x, #° about y, #° about z"),
    ("*", "translate", "the translation"),
    ("normals", "vertices", "the vertices"),
    ("normals", "faces", "the triangles"),
    ("gouraud", "intensities", "their intensities"),
    ("lighting", "ka", "ka, the ambient reflection coefficient"),
    ("lighting", "kd", "kd, the diffuse reflection coefficient"),
    ("lighting", "ks", "ks, the specular reflection coefficient"),
    ("lighting", "ia", "Ia, the intensity of the ambient light"),
    ("lighting", "il", "Il, the intensity of the light"),
    ("lighting", "specular", "the specular term"),
    ("pbr", "metallic", "m, how metallic the surface is"),
    ("pbr", "roughness", "the roughness"),
    ("camera", "triangle", "the vertices, in world space"),
    ("projection", "triangle", "the vertices, in view space"),
    ("plane-projection", "points", "the points"),
    ("plane-projection", "d", "the projection plane: z = d = #"),
    ("plane-projection", "angle", "φ, the direction in which the z axis is drawn: #°"),
    ("*", "fov", "the field of view: #°"),
    ("projection viewport frustum-cull", "fov", "the vertical field of view: #°"),
    ("*", "volume", "the view volume: left #, right #, bottom #, top #, near #, far #"),
    ("*", "window", "the window: from (#, #) to (#, #)"),
    ("*", "viewport", "the viewport: from (#, #) to (#, #)"),
    ("window-viewport", "points", "the points, in world coordinates"),
    ("sutherland-hodgman", "polygon", "the polygon's vertices, in order"),
    ("plane-clip", "plane", "the plane Ax + By + Cz + D = 0: A = #, B = #, C = #, D = #"),
    ("backface painter newell ray-cast", "faces", "the walls, seen from above: (#, #) to (#, #)"),
    ("bsp-build bsp-traverse", "segments", "the walls, seen from above: (#, #) to (#, #)"),
    ("occlusion-cull", "boxes", "the boxes: (#, #) to (#, #) at depth #"),
    ("occlusion-cull", "occluders", "the occluders, on 8 by 8 pixels: (#, #) to (#, #) at depth #"),
    ("scanline", "normal", "the normal of its plane, which has depth 0 at A"),
    ("texture", "texels", "the texels of a square texture, row by row from the top"),
    ("texture", "filter", "the filter"),
    ("texture", "wrap", "the wrap mode"),
    ("texture", "uv", "the texture coordinates, from the bottom left: (#, #)"),
    ("*", "space", "the values are averaged or blended"),
    ("z-buffer", "size", "the size of the buffers: # by # pixels"),
    ("z-buffer", "triangles", "the triangles, in drawing order"),
    ("hidden-lines", "triangles", "the triangles, with the depth as z"),
    ("depth-precision", "bits", "the buffer's precision: # bits"),
    ("ray-hit", "direction", "D, the ray's direction"),
    ("ray-hit", "sphere", "the sphere: centre (#, #, #), radius #"),
    ("ray-hit", "triangle", "the triangle's vertices A, B, C"),
    ("shadow-map", "kind", "the kind of light"),
    ("shadow-map", "filter", "the shadow test reads"),
    ("soft-shadows", "method", "each point of the light is tested by"),
    ("*", "albedo", "the share that a matte surface reflects"),
    ("color", "rgb", "the colour in RGB"),
    ("blending", "layers", "the layers: colour (#, #, #), alpha #, depth #"),
    ("blending", "transparency", "the layers are drawn"),
    ("motion-blur", "speed", "the fan's speed: #° a second, counter-clockwise"),
];

/// Keys, a choice of theirs, and the words for it.
const CHOICES: &[(&str, &str, &str)] = &[
    ("specular", "phong", "Phong's, with R·V"),
    ("specular", "blinn", "Blinn's, with N·H"),
    ("winding", "ccw", "counter-clockwise"),
    ("winding", "cw", "clockwise"),
    ("func", "less", "passes if nearer"),
    ("func", "lequal", "passes if nearer or equal"),
    ("space", "display", "as they are stored"),
    ("space", "linear", "in linear light"),
    ("filter", "nearest", "the nearest texel"),
    ("filter", "blend", "two texels, and averages the results"),
    ("method", "rays", "a shadow ray"),
    ("transparency", "sorted", "from far to near"),
    ("transparency", "unsorted", "in the order given"),
];

/// What follows one of these in a key's help says how the value is typed, or when it is used.
const HELP_ENDINGS: [&str; 7] =
    [": ", "; ", ", each x", ", in place of", ", in perspective", ", when ", ", as "];

/// A row for each value that the exercise needs.
pub fn table(input: &Input) -> Table {
    let mut table = Table::new(["Given", "Value"]);
    for key in input.lesson.keys.iter().filter(|key| input.is_relevant(key)) {
        let wording = wording(input, key);
        let (label, pattern) = wording.split_once(": ").unwrap_or((wording, ""));
        if !label.is_empty() {
            table.row([label, &value(input, key, pattern)], Role::Plain);
        }
    }
    table
}

/// A note without its `(ties=stay)`, which says how the convention is typed.
pub fn without_keys(input: &Input, note: &str) -> String {
    let typed = |key: &Key| format!(" ({}={})", key.name, input.text(key.name));
    input.lesson.keys.iter().fold(note.into(), |note, key| note.replace(&typed(key), ""))
}

fn wording(input: &Input, key: &Key) -> &'static str {
    let row =
        |lesson| WORDING.iter().find(|row| is_among(lesson, row.0) && is_among(key.name, row.1));
    let end = HELP_ENDINGS.iter().filter_map(|ending| key.help.find(ending)).min();
    let help = &key.help[..end.unwrap_or(key.help.len())];
    row(input.lesson.name).or(row("*")).map_or(help, |row| row.2)
}

fn value(input: &Input, key: &Key, pattern: &str) -> String {
    let filled = |item: &Item| {
        let fill = |text: String, number: &f64| text.replacen('#', &number.to_string(), 1);
        let text = item.numbers.iter().fold(pattern.to_owned(), fill);
        let fits = pattern.matches('#').count() == item.numbers.len();
        fits.then(|| if item.name.is_empty() { text } else { format!("{}: {text}", item.name) })
    };
    let items: Option<Vec<_>> = input.items(key.name).iter().map(filled).collect();
    let choice = CHOICES.iter().find(|row| (row.0, row.1) == (key.name, input.text(key.name)));
    match (choice, items) {
        (Some(row), _) => row.2.into(),
        (_, Some(items)) if !items.is_empty() => items.join("; "),
        _ => input.in_print(key),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lesson::{all, named};

    #[test]
    fn every_wording_is_for_a_key_that_exists() {
        for (lessons, keys, _) in WORDING {
            for (lesson, key) in
                lessons.split(' ').flat_map(|one| keys.split(' ').map(move |key| (one, key)))
            {
                let lessons = named(lesson).map_or(all().to_vec(), |lesson| vec![lesson]);
                let mut declared = lessons.iter().flat_map(|lesson| lesson.keys);
                assert!(declared.any(|other| other.name == key), "{lesson} {key}");
            }
        }
    }
}
