//! Tests of the PLY reader.

use glam::Vec2;

use super::*;

const POSITIONS: &str = "element vertex 4\nproperty float x\nproperty float y\nproperty float z\n";
const ROWS: &str = "0 0 0\n2 0 0\n2 2 0\n0 2 0\n";
const FACE: &str = "element face 1\nproperty list uchar int vertex_indices\n";

fn text(header: &str, rows: &str) -> String {
    format!("ply\nformat ascii 1.0\nMade by café\n{header}end_header\n{rows}")
}

pub fn square() -> String {
    text(&format!("{POSITIONS}{FACE}"), &format!("{ROWS}4 0 1 2 3\n"))
}

/// A red square at z = -2. It has numbers of many types, properties that are not drawn, and an LF
/// as the first byte of its data.
pub fn binary(order: &str, line_end: &str) -> Vec<u8> {
    let header = format!(
        "ply\nformat binary_{order}_endian 1.0\nelement vertex 4\nproperty uint8 flags\nproperty double x\nproperty float32 y
property short z\nproperty uchar red\nproperty uchar green\nproperty uchar blue\nelement face 1
property list int char marks\nproperty list ushort uint vertex_index\nend_header\n"
    );
    let mut bytes = header.replace('\n', line_end).into_bytes();
    let mut put = |little: &[u8]| {
        if order == "big" { bytes.extend(little.iter().rev()) } else { bytes.extend(little) }
    };
    for [x, y, _] in CORNERS {
        [
            &b"\n"[..],
            &f64::from(x).to_le_bytes(),
            &y.to_le_bytes(),
            &(-2_i16).to_le_bytes(),
            &[204],
            &[51],
            &[51],
        ]
        .into_iter()
        .for_each(&mut put);
    }
    [&1_i32.to_le_bytes()[..], &[7], &4_u16.to_le_bytes()].into_iter().for_each(&mut put);
    (0..4_u32).for_each(|index| put(&index.to_le_bytes()));
    bytes
}

#[test]
fn binary_is_read_in_both_orders_after_any_line_ending() {
    for (order, line_end) in [("little", "\n"), ("big", "\n"), ("little", "\r\n"), ("big", "\r")] {
        let loaded = read("a.ply", binary(order, line_end));
        assert_eq!(
            loaded.assert_triangles_and_area(2, 4.0).assert_color(RED).triangles()[0][0].z,
            -2.0
        );
    }
}

#[test]
fn text_is_read_in_any_encoding_and_layout() {
    let others = [
        text(&format!("{FACE}{POSITIONS}"), &format!("4 0 1 2 3\n{ROWS}")),
        text(&format!("{POSITIONS}{FACE}"), "0 0 0 2 0 0 2 2 0 0 2 0\n\n4\n0 1 2 3"),
        text(
            &format!("{POSITIONS}property list uchar int never_written\n{FACE}"),
            &format!("{ROWS}4 0 1 2 3 255 0 0\n"),
        ),
        text(
            &format!("{POSITIONS}element tristrips 1\nproperty list int int vertex_indices\n"),
            &format!("{ROWS}5 1 2 0 3 -1"),
        ),
    ];
    for bytes in as_editors_save(&square()).into_iter().chain(others.map(String::into_bytes)) {
        let loaded = read("a", bytes);
        assert!(
            loaded
                .assert_triangles_and_area(2, 4.0)
                .assert_warns(&[])
                .mesh()
                .vertices
                .iter()
                .all(|vertex| vertex.normal == Vec3::Z)
        );
    }
}

#[test]
fn colours_of_any_type_come_out_the_same() {
    for (kind, color) in [
        ("uchar", "204 51 51"),
        ("ushort", "52428 13107 13107"),
        ("float", "0.8 0.2 0.2"),
        ("float", "204 51 51"),
    ] {
        let colors =
            ["red", "green", "blue"].map(|name| format!("property {kind} {name}\n")).concat();
        let cloud = read(
            "a.ply",
            text(&format!("{POSITIONS}{colors}"), &ROWS.replace('\n', &format!(" {color}\n"))),
        );
        assert_eq!(cloud.assert_color(RED).counts(), [0, 0, 4]);
        read(
            "a.ply",
            text(&format!("{POSITIONS}{FACE}{colors}"), &format!("{ROWS}3 0 1 2 {color}")),
        )
        .assert_color(RED);
    }
}

#[test]
fn edges_are_lines() {
    let edges = "element edge 2\nproperty int vertex1\nproperty int vertex2\nelement face 0\n";
    assert_eq!(
        read("a.ply", text(&format!("{POSITIONS}{edges}"), &format!("{ROWS}0 1\n1 2\n"))).counts(),
        [0, 2, 0]
    );
}

#[test]
fn a_scan_keeps_its_texture_and_the_coordinates_on_its_faces() {
    let header = format!(
        "comment TextureFile My Scan.png\n{POSITIONS}{FACE}property list uchar float texcoord\n"
    );
    let folder = Folder::new();
    folder.write("My Scan.png", picture(&[[1, 2, 3, 255]], ImageFormat::Png));
    let loaded =
        folder.read("a.ply", text(&header, &format!("{ROWS}3 0 1 2 6 0 0 1 0 0.25 0.5\n")));
    assert_eq!(
        (loaded.texels(), loaded.mesh().vertices[2].uv),
        (&[[1, 2, 3, 255]][..], Vec2::new(0.25, 0.5))
    );
}

#[test]
fn a_bad_index_costs_only_its_face() {
    let text = square().replace("face 1", "face 3") + "3 0 1 4\n3 0 1 -1\n";
    read("a.ply", text)
        .assert_triangles_and_area(2, 4.0)
        .assert_warns(&["skipped, as a corner of it is missing or not a number (2 times)"]);
}

#[test]
fn binary_triangles_may_be_followed_by_other_faces_or_cut_short() {
    let header = text(&format!("{POSITIONS}{FACE}"), "")
        .replace("ascii", "binary_little_endian")
        .replace("face 1", "face 4");
    let mut bytes = header.into_bytes();
    bytes.extend(CORNERS.as_flattened().iter().flat_map(|number| number.to_le_bytes()));
    for face in [&[0, 1, 2][..], &[0, 1, -1], &[0, 1, 2, 3], &[0, 2, 3]] {
        bytes.push(face.len() as u8);
        bytes.extend(face.iter().flat_map(|index: &i32| index.to_le_bytes()));
    }
    read("a.ply", &bytes[..]).assert_triangles_and_area(4, 8.0).assert_warns(&["is skipped"]);
    refused("a.ply", &bytes[..bytes.len() - 31], &["claims 4 of `face`", "at most 1"]);
}

#[test]
fn a_header_is_not_believed_beyond_the_file_or_the_limit() {
    let changed = |from, to| square().replace(from, to);
    refused(
        "a.ply",
        changed("vertex 4", "vertex 4000000000"),
        &["claims 4,000,000,000 of `vertex`"],
    );
    refused("a.ply", changed("face 1", "face 2"), &["claims 2 of `face`", "at most 1"]);
    refused("a.ply", changed("face 1", "face 50000001"), &["limit of 50 million"]);
    refused("a.ply", changed("float y", "real y"), &["line 6", "property real y"]);
    refused("a.ply", changed("end_header", ""), &["end_header"]);
    read("a.ply", changed("end_header", "element nothing 18446744073709551615\nend_header"))
        .assert_triangles_and_area(2, 4.0);
}

#[test]
fn texnumber_picks_each_faces_texture() {
    let folder = Folder::new();
    let texels = [[200, 0, 0, 255], [0, 0, 200, 255]];
    folder.write("0.png", picture(&texels[..1], ImageFormat::Png));
    folder.write("1.png", picture(&texels[1..], ImageFormat::Png));
    let header = format!(
        "comment TextureFile 0.png\ncomment TextureFile 1.png\n{POSITIONS}element face 3
property list uchar int vertex_indices\nproperty list uchar float texcoord\nproperty int texnumber\n"
    );
    let faces = [1, 0, -1].map(|number| format!("3 0 1 2 6 0 0 1 0 1 1 {number}\n")).concat();
    let loaded = folder.read("a.ply", text(&header, &format!("{ROWS}{faces}")));
    let texel = |part: &Part| Some(part.material.texture.as_ref()?.level(0).texels[0]);
    let found: Vec<_> = loaded.assert_warns(&[]).parts().map(texel).collect();
    assert_eq!(found, [Some(texels[1]), Some(texels[0]), None]);
}

#[test]
fn a_gaussian_splat_is_a_point_of_its_constant_colour() {
    let harmonics = "property float f_dc_0\nproperty float f_dc_1\nproperty float f_dc_2\n";
    let rows = "0 0 0 1.0635 -1.0635 -1.0635\n1 0 0 40 -40 0\n2 0 0 0 0 0\n3 0 0 0 0 0\n";
    let loaded = read("a.ply", text(&format!("{POSITIONS}{harmonics}"), rows));
    assert_eq!(loaded.assert_color(RED).counts(), [0, 0, 4]);
    assert_eq!(loaded.mesh().colors[1], Vec3::new(1.0, 0.0, 0.5));
}

#[test]
fn data_past_the_counts_gets_a_warning_and_padding_gets_none() {
    read("a.ply", square() + "3 0 1 2\n").assert_warns(&["past the header's counts"]);
    read("a.ply", [binary("little", "\n"), b"\r\n\0\0".into()].concat()).assert_warns(&[]);
}
