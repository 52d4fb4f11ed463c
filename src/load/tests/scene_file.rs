//! Tests of reading scene files.

use toml::{Table, Value};

use super::*;
use crate::load::scene_file::keys::{Keys, TABLES};
use crate::scene::settings::{SETTINGS, Shading};
use crate::scene::*;

const ADDED_KEYS: &str = include_str!("added-keys.toml");

/// The keys that `table` and the tables within it use, each with the name of its table.
fn used_keys(name: &str, table: &Table) -> Vec<(String, String)> {
    let with_inner = |(key, value): (&String, &Value)| {
        let items = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
        let inner =
            items.iter().filter_map(Value::as_table).flat_map(|table| used_keys(key, table));
        inner.chain([(name.to_owned(), key.clone())]).collect::<Vec<_>>()
    };
    table.iter().flat_map(with_inner).collect()
}

#[test]
fn the_frozen_scenes_use_every_key_and_setting() {
    let frozen = [EVERY_KEY, ADDED_KEYS];
    let used = frozen.map(|text| used_keys("the top level", &text.parse().unwrap()));
    let keys = TABLES.iter().flat_map(|Keys(table, keys)| {
        keys.iter().map(|key| (table.trim_matches(['[', ']']), *key))
    });
    for (table, key) in keys.chain(SETTINGS.iter().map(|setting| ("pipeline", setting.name))) {
        assert!(
            used.iter().any(|used| used.contains(&(table.into(), key.into()))),
            "`{key}` of {table} is in no frozen scene"
        );
    }
    let changed =
        |text| read("s.toml", text).scene.settings.differences(&Settings::default()).count();
    assert_eq!(frozen.map(changed).iter().sum::<usize>(), SETTINGS.len());
}

#[test]
fn the_keys_of_a_physical_material_are_read_and_written() {
    let scene = read("s.toml", ADDED_KEYS).scene;
    let text = crate::load::scene_text(&scene, Path::new("s.toml")).unwrap();
    for scene in [scene, read("s.toml", text).scene] {
        let glass = scene.objects[0].material.applied_to(&Material::default());
        assert_eq!([glass.opacity, glass.metallic, glass.transmission], [0.75, 0.25, 0.5]);
        assert_eq!((glass.roughness, glass.ior, glass.emission_strength), (Some(0.125), 1.33, 4.0));
    }
    refused("s.toml", "[[object]]\nmaterial.opacity = 2", &["a number from 0 to 1"]);
}

#[test]
fn the_manual_lists_every_key() {
    let manual = fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/files.md")).unwrap();
    for Keys(table, keys) in TABLES {
        let heading = |section: &&str| {
            section.lines().next().is_some_and(|line| line.to_lowercase().contains(table))
        };
        let section = manual
            .split("\n### ")
            .skip(1)
            .find(heading)
            .unwrap_or_else(|| panic!("no section on {table}"));
        let first_cells = section
            .lines()
            .filter_map(|row| row.strip_prefix("| `")?.split(" |").next())
            .collect::<Vec<_>>()
            .join("`");
        keys.iter().for_each(|key| {
            assert!(first_cells.split('`').any(|word| word == *key), "`{key}` of {table}")
        });
    }
}

#[test]
fn the_frozen_scene_keeps_its_view() {
    let scene = read("s.toml", EVERY_KEY).assert_warns(&[]).scene.clone();
    assert_eq!(
        (scene.name.as_str(), scene.description.as_str(), scene.time),
        ("every key", "One of everything.", 1.5)
    );
    assert_eq!((scene.background, scene.ambient), (Vec3::new(0.2, 0.4, 0.6), Vec3::splat(0.25)));
    let eye = Vec3::new(1.0, 2.0, 7.0);
    let target = Vec3::Y * 0.5;
    let up = Vec3::new(0.1, 1.0, 0.0);
    let projection = Projection::Orthographic;
    let fov_side = FovSide::Shorter;
    assert_eq!(
        scene.camera,
        Camera {
            eye,
            target,
            up,
            projection,
            fov: 50.0,
            height: 6.0,
            near: 0.5,
            far: 30.0,
            fov_side
        }
    );
    let spot = Light::spot(
        Vec3::new(2.0, 3.0, 1.5),
        Vec3::new(-0.3, -1.0, -0.4),
        28.0,
        Vec3::new(1.0, 0.9, 0.8),
    );
    let attenuation = Vec3::new(1.0, 0.1, 0.01);
    assert_eq!(
        scene.lights[0],
        Light {
            attenuation,
            exponent: 6.0,
            casts_shadow: false,
            parent: Some(scene.objects[1].id()),
            ..spot
        }
    );
    assert!(scene.lights[1].follows_camera && scene.lights[1].kind == LightKind::Directional);
}

#[test]
fn the_frozen_scene_keeps_its_objects_and_rooms() {
    let scene = read("s.toml", EVERY_KEY).scene;
    let [moon, hub] = &scene.objects[..] else { panic!("two objects") };
    let scale = Vec3::new(1.0, 0.5, 0.75);
    let rotate = Vec3::new(10.0, 20.0, 30.0);
    assert_eq!(moon.transform, Transform { scale, rotate, translate: Vec3::X * 1.5 });
    assert_eq!((moon.fit, moon.up, moon.parent, moon.cell), (true, Up::Z, Some(hub.id()), Some(1)));
    assert_eq!(
        (moon.shading, moon.casts_shadow, moon.model.triangle_count()),
        (Some(Shading::Flat), false, 12)
    );
    assert_eq!(moon.spin, Some(Spin { axis: Vec3::X, speed: 45.0 }));
    assert_eq!(moon.orbit, Some(Orbit { axis: Vec3::Z, speed: -20.0, phase: 90.0 }));
    let Material { ambient, diffuse, specular, emission, shininess, texture, .. } =
        moon.material.applied_to(&Material::default());
    assert_eq!(
        [ambient.y, diffuse.y, specular.y, emission.x, shininess],
        [0.2, 0.5, 0.8, 0.05, 16.0]
    );
    assert!(
        texture.is_some() && hub.model.parts.is_empty() && hub.transform.scale == Vec3::splat(0.9)
    );
    assert_eq!(
        scene.cells[0].bounds,
        Bounds { min: Vec3::new(-9.0, -9.0, 3.0), max: Vec3::splat(9.0) }
    );
    assert_eq!(
        (scene.portals[0].cells, scene.portals[0].corners[2]),
        ([0, 1], Vec3::new(0.0, 4.0, 3.0))
    );
}

#[test]
fn a_scene_reads_the_same_however_it_was_saved_or_typed() {
    let clean = EVERY_KEY.replace("One of", "Café:");
    let fingerprint = |bytes: &[u8]| debug_without_ids(&read("s.toml", bytes).scene);
    let typed = [
        ("orthographic", "OrthoGraphic"),
        ("gouraud", "GOURAUD"),
        ("\"spot", "\"Spot"),
        ("\"z\"", "\"Z\""),
        ("= true", "= True"),
        ("= false", "= 'FALSE'"),
        ("cutoff = 28", "cutoff = '28'"),
        ("samples = 2", "samples = 2.0"),
        ("fov = 50", "fov = 5_0.0"),
        ("parent = \"hub", "parent = \"Hub"),
    ];
    let retyped = typed.iter().fold(clean.clone(), |text, (from, to)| text.replace(from, to));
    let expected = fingerprint(clean.as_bytes());
    as_editors_save(&retyped).iter().for_each(|bytes| assert!(fingerprint(bytes) == expected));
}

#[test]
fn every_key_has_a_default() {
    let loaded = read(
        "bare.toml",
        "[camera]\n[pipeline]\n[[light]]\n[[light]]\nposition = [0, 1, 0]\n[[cell]]\n[object]\nmaterial = {}\nspin = {}\norbit = {}",
    );
    let scene = &loaded.assert_warns(&["nothing to draw"]).scene;
    assert_eq!((scene.name.as_str(), scene.settings), ("bare", Settings::default()));
    assert_eq!(
        scene.lights.iter().map(|light| light.kind).collect::<Vec<_>>(),
        [LightKind::Directional, LightKind::Point]
    );
    assert_eq!(read("s.toml", "version = 1").scene.lights, Light::studio());
    assert_eq!(read("s.toml", "light = []").scene.lights, []);
}

#[test]
fn a_mistake_shows_its_line_and_its_cure() {
    for (text, cure) in [
        ("[camera]\nfovv = 3", "unknown key `fovv` in [camera]; did you mean `fov`?"),
        ("[[object]]\ndiffuse = 1", "it belongs in material"),
        ("[[light]]\nbackground = 1", "it belongs in the top level"),
        ("[[object]]\nmaterial = { difuse = 1 }", "did you mean `diffuse`?"),
        ("[pipeline]\nshadng = 'flat'", "did you mean `shading`?"),
        ("[pipeline]\ncull = 'rear'", "use none, back, front or both"),
        ("[[light]]\nkind = 'sun'", "\"directional\" or \"point\""),
        ("[[light]]\ndirection = [0, 0, 0]", "a direction that has a length"),
        ("[[light]]\nattenuation = [0, 0, 0]", "not all 0"),
        ("[camera]\neye = [1, 2]", "three numbers"),
        ("[camera]\nfov = nan", "`fov` cannot be nan"),
        ("\n[camera]\nnear = 5\nfar = 5", "lower near or raise far"),
        ("[[object]]\nmesh = 'gone.obj'", "`gone.obj` is not found"),
        ("[[object]]\nmesh = 'builtin:cub.obj'", "did you mean `cube.obj`?"),
        ("[[object]]\nmesh = \"C:\\models\\a.obj\"", "single quotes"),
        ("[[object]]\nparent = 'hubb'\nname = 'hub'", "did you mean `hub`?"),
        ("[[object]]\nparent = 'a'\nname = 'a'", "cycle"),
        (
            "[[object]]\nparent = 'a'\n[[object]]\nname = 'a'\n[[object]]\nname = 'a'",
            "more than one",
        ),
        ("\n[[portal]]", "`cells` and `corners`"),
        ("novelty = 1\nversion = 2", "update rasterscope"),
        ("[camera]\nfov =\u{a0}40", "no-break space"),
        ("time = 1\ntime = 2", "not valid TOML"),
    ] {
        let error =
            refused("s.toml", text.replace('\n', "\r\n"), &[cure, text.lines().nth(1).unwrap()]);
        assert_eq!((error.line(), error.kind()), (Some(2), ErrorKind::File), "{error}");
    }
    refused("s.toml", "[[object]]\nmesh = 's.toml'", &["a scene file, where a model is needed"]);
}

#[test]
fn a_mesh_or_texture_that_many_objects_name_is_read_once() {
    let folder = Folder::new();
    folder
        .write("models/a.obj", format!("{VERTICES}f 1 2 9"))
        .write("t.png", picture(&[[255; 4]], ImageFormat::Png));
    let object = |path| format!("[[object]]\nmesh = '{path}'\nmaterial.texture = '../t.png'\n");
    let loaded = folder.read(
        "scenes/s.toml",
        ["../models/a.obj", "..\\Models\\..\\models\\A.obj"].map(object).concat(),
    );
    let [first, second] = &loaded.assert_warns(&["and is skipped"]).scene.objects[..] else {
        panic!("two objects")
    };
    assert!(Arc::ptr_eq(&first.model, &second.model));
    assert!(Arc::ptr_eq(
        &first.material.texture.as_ref().unwrap().image,
        &second.material.texture.as_ref().unwrap().image
    ));
}

#[test]
fn depth_and_instances_are_limited() {
    let chain = |length| {
        (0..length)
            .map(|i| format!("[[object]]\nname = '{i}'\nparent = '{}'\n", i + 1))
            .collect::<String>()
    };
    read("s.toml", chain(999) + "[[object]]\nname = '999'");
    refused("s.toml", chain(1_000) + "[[object]]\nname = '1000'", &["depth limit of 1,000"]);
    let folder = Folder::new();
    folder.write("a.obj", format!("{VERTICES}{}", "f 1 2 3\n".repeat(20_000)));
    let error = folder
        .write("s.toml", "[[object]]\nmesh = 'a.obj'\n".repeat(2_501))
        .open(&["s.toml"])
        .unwrap_err();
    assert!(
        error.line() == Some(5_001) && error.to_string().contains("limit of 50 million"),
        "{error}"
    );
}

#[test]
fn a_colour_that_runs_to_255_gets_a_warning_and_a_signed_hex_colour_is_refused() {
    let cube = "[[object]]\nmesh = 'builtin:cube.obj'\n";
    read("s.toml", format!("{cube}material.diffuse = [255, 128, 0]"))
        .assert_warns(&["line 3: a colour runs from 0 to 1"]);
    read("s.toml", format!("background = 200\n{cube}")).assert_warns(&["line 1: a colour"]);
    read("s.toml", format!("{cube}material.diffuse = 1.5")).assert_warns(&[]);
    refused("s.toml", "background = '#+fffff'", &["line 1", "#rrggbb"]);
}
