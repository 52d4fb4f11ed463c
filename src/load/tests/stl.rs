//! Tests of the STL reader.

use super::*;

pub const TEXT: &str = "solid vertex 1 2 3
facet normal 0 0 0\nouter loop\nvertex 0 0 0\nvertex 2 0 0\nvertex 2 2 0\nendloop\nendfacet\nendsolid
solid pièce
facet normal nan nan nan\nouter loop\nvertex 0 0 0\nvertex 2.0E+00 2 0\nvertex 0 2,0 0\nendloop\nendfacet\nendsolid\n";

pub fn binary(header: &str, count: u32) -> Vec<u8> {
    let mut bytes = format!("{header:80}").into_bytes();
    bytes.extend(count.to_le_bytes());
    for [a, b, c] in [[0, 1, 2], [0, 2, 3]] {
        bytes.extend(
            [[0.0; 3], CORNERS[a], CORNERS[b], CORNERS[c]]
                .as_flattened()
                .iter()
                .flat_map(|x| x.to_le_bytes()),
        );
        bytes.extend([0, 0]);
    }
    bytes
}

#[test]
fn text_is_read_in_any_case_layout_and_encoding_with_all_its_solids() {
    let others = [
        TEXT.to_uppercase(),
        TEXT.replace('\n', " "),
        TEXT.replace(' ', "\n\t"),
        TEXT.replace("endloop\n", ""),
    ];
    for bytes in as_editors_save(TEXT).into_iter().chain(others.map(String::into_bytes)) {
        let loaded = read("a.txt", bytes);
        loaded.assert_triangles_and_area(2, 4.0).assert_warns(&[]);
        // Each solid is a part, and the corners within a part are welded.
        let vertices: Vec<_> = loaded.parts().map(|part| part.mesh.vertices.len()).collect();
        assert!(vertices == [3, 3] || vertices == [4], "{vertices:?}");
        assert_eq!(
            (loaded.mesh().vertices[0].normal, loaded.scene.objects[0].up),
            (Vec3::Z, Up::Z)
        );
    }
}

#[test]
fn a_binary_header_may_say_anything() {
    for header in ["solid part\n", "solid facet loop vertex", "<part>", "ply\n", "{", ""] {
        read("a.obj", binary(header, 2)).assert_triangles_and_area(2, 4.0).assert_warns(&[]);
        read("A.STL", [binary(header, 2), b"\r\n".into()].concat())
            .assert_triangles_and_area(2, 4.0);
    }
}

#[test]
fn a_file_shorter_than_its_count_is_refused_with_both_numbers() {
    refused("a.stl", binary("solid", 3), &["claims 3 triangles", "holds 2"]);
    refused("a.stl", binary("", 4_000_000_000), &["4,000,000,000", "holds 2", "50 million"]);
    refused("a.stl", [1, 0, 2], &["3 bytes"]);
}

#[test]
fn what_is_usable_of_a_damaged_file_is_read() {
    read("a.stl", binary("", 0)).assert_triangles_and_area(2, 4.0).assert_warns(&["all are read"]);
    read("a.stl", binary("", 1))
        .assert_triangles_and_area(1, 2.0)
        .assert_warns(&["the rest is ignored"]);
    read("a.stl", &TEXT[..TEXT.len() - 32])
        .assert_triangles_and_area(1, 2.0)
        .assert_warns(&["ends in the middle"]);
    read("a.stl", TEXT.replace("2 0 0", "2 0"))
        .assert_triangles_and_area(1, 2.0)
        .assert_warns(&["line 7: a facet"]);
    read("a.stl", TEXT.replacen("0 0 0\nvertex 2 0 0\nvertex 2 2 0", "a\nvertex b\nvertex c", 1))
        .assert_triangles_and_area(1, 2.0)
        .assert_warns(&["line 7: a facet"]);
}

#[test]
fn facet_colours_follow_magics_or_viscam_and_junk_is_no_colour() {
    let colors = |header: &str, attributes: [u16; 2]| {
        let mut bytes = binary(header, 2);
        bytes[132..134].copy_from_slice(&attributes[0].to_le_bytes());
        bytes[182..184].copy_from_slice(&attributes[1].to_le_bytes());
        let mut colors = read("a.stl", bytes).mesh().colors.clone();
        colors.dedup();
        colors
    };
    let model = Vec3::new(0.2, 0.4, 0.2);
    assert_eq!(colors("by COLOR=3f3~", [0x001f, 0x801f]), [Vec3::X, model]);
    assert_eq!(colors("COLOR=3f3~", [0, 0]), [model]);
    assert_eq!(colors("", [0x801f, 0xfc00]), [Vec3::Z, Vec3::X]);
    assert_eq!(colors("", [0x83e0, 0]), [Vec3::Y, Material::default().diffuse]);
    for junk in [[0, 0], [0x2020; 2], [0xcccc; 2], [0xffff; 2], [1, 2], [0x9d41, 0x3f80]] {
        assert_eq!(colors("", junk), [], "{junk:x?}");
    }
}
