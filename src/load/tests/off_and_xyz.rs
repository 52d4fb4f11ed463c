//! Tests of the OFF and XYZ readers.

use super::*;

const POINTS: &str = "0 0 0\n2 0 0\n2 2 0\n0 2 0\n";
pub const COLORED_OFF: &str =
    "# café\nOFF\n4 2 0\n\n0 0 0\n2 0 0 # x\n2 2 0\n0 2 0\n3 0 1 2 204 51 51\n3 0 2 3 0 0 1.0 1\n";

#[test]
fn off_is_read_with_any_form_of_header() {
    for header in ["OFF\n4 1 0", "OFF 4 1 4", "OFF4 1 0", "off\n4\n1 0", "nOFF\n3\n4 1 0", "4 1 0"]
    {
        let text = format!("{header}\n{POINTS}4 0 1 2 3\n");
        read("a.off", text).assert_triangles_and_area(2, 4.0).assert_warns(&[]);
    }
    assert_eq!(read("a.off", format!("OFF\n4 0 0\n{POINTS}")).counts(), [0, 0, 4]);
}

#[test]
fn off_has_colours_on_faces_or_on_vertices() {
    for bytes in as_editors_save(COLORED_OFF) {
        let loaded = read("a", bytes);
        loaded.assert_triangles_and_area(2, 4.0).assert_color(RED).assert_warns(&[]);
        assert_eq!(loaded.mesh().colors.last(), Some(&Vec3::Z));
    }
    let rows = POINTS.replace('\n', " 0 0.6 0.8 204 51 51 255 0.25 1\n");
    let loaded = read("a.off", format!("STCNOFF\n4 1 0\n{rows}4 0 1 2 3"));
    let vertex = loaded.assert_color(RED).mesh().vertices[0];
    assert_eq!((vertex.normal, vertex.uv.x), (Vec3::new(0.0, 0.6, 0.8), 0.25));
}

#[test]
fn damaged_off_is_named() {
    refused("a.off", format!("OFF\n4000 1 0\n{POINTS}"), &["claims 4,000 vertices", "holds 4"]);
    refused("a.off", "OFF\n4 99000000 0\n", &["limit of 50 million"]);
    refused("a.off", "OFF\nfour one\n", &["line 2", "numbers of vertices and faces"]);
    refused("a.off", "OFF BINARY\n\0\0\0\x04", &["binary OFF"]);
    read("a.off", format!("OFF\n4 3 0\n{POINTS}3 0 1 2\n4 0 1\n3 0 1 9"))
        .assert_triangles_and_area(1, 2.0)
        .assert_warns(&["line 8: a face that lacks", "corner of it is missing"]);
}

#[test]
fn xyz_is_read_with_any_separator_header_or_encoding() {
    let rows = "1.5 2 3\n4 5 6\n7 8 9.25\n";
    let tables = [
        rows.replace(' ', ","),
        rows.replace(' ', ", "),
        rows.replace(' ', " ,"),
        rows.replace(' ', "\t"),
        rows.replace('.', ","),
        rows.replace('.', ",").replace(' ', ";"),
        format!("3\n{rows}"),
        format!("# scan = café\nSurvey of the hall\n\n{rows}\n,,\n"),
        format!(
            "id,X,Y,Z\n{}",
            rows.lines().map(|row| format!("p,{}\n", row.replace(' ', ","))).collect::<String>()
        ),
    ];
    for bytes in tables.iter().flat_map(|table| as_editors_save(table)) {
        let loaded = read("a.xyz", &bytes);
        let positions: Vec<_> = loaded.assert_warns(&[]).mesh().used_positions().collect();
        let expected = [[1.5, 2.0, 3.0], [4.0, 5.0, 6.0], [7.0, 8.0, 9.25]].map(Vec3::from);
        assert_eq!(positions, expected, "{}", String::from_utf8_lossy(&bytes));
    }
    assert_eq!(read("scan.txt", rows).counts(), [0, 0, 3]);
}

#[test]
fn further_columns_are_colours_or_normals() {
    let with = |columns: &str| read("a.xyz", POINTS.replace('\n', &format!(" {columns}\n")));
    for columns in
        ["204 51 51", "0.8 0.2 0.2", "-900 204 51 51", "0 0 -1 204 51 51", "204 51 51 0 0 -1"]
    {
        with(columns).assert_color(RED);
    }
    for columns in ["0 0 -1", "204 51 51 0 0 -1"] {
        assert_eq!(with(columns).mesh().vertices[0].normal, Vec3::NEG_Z);
    }
    assert!(with("0 0 -1").mesh().colors.is_empty() && with("17").mesh().colors.is_empty());
}

#[test]
fn damaged_xyz_is_named() {
    let loaded = read("a.xyz", format!("{POINTS}1 2\n5 5 5"));
    assert_eq!(loaded.assert_warns(&["line 5: a line without x, y and z"]).counts(), [0, 0, 5]);
    refused("water.xyz", "3\nwater\nO 0 0 0\nH 1 0 0\nH 0 1 0", &["line 3", "molecule"]);
    refused("a.xyz", "nothing here", &["no line holds a point"]);
}

#[test]
fn off_rows_past_the_counts_get_a_warning_and_padding_gets_none() {
    let square = format!("OFF\n4 1 0\n{POINTS}4 0 1 2 3\n");
    read("a.off", format!("{square}3 0 1 2\n")).assert_warns(&["line 8: the rows past"]);
    read("a.off", format!("{square}\n# end\n\x1a")).assert_warns(&[]);
}

#[test]
fn an_xyz_point_with_the_nan_of_a_c_library_is_skipped() {
    let loaded = read("a.xyz", format!("{POINTS}5 5 -1.#IND\n"));
    assert_eq!(loaded.assert_warns(&["not a number"]).counts(), [0, 0, 4]);
}

#[test]
fn an_xyz_header_says_which_columns_are_normals() {
    let loaded = read("a.xyz", format!("x y z nx ny nz\n{}", POINTS.replace('\n', " 0 0 1\n")));
    assert_eq!((loaded.mesh().vertices[0].normal, loaded.mesh().colors.len()), (Vec3::Z, 0));
}

#[test]
fn an_xyz_point_that_may_be_a_title_gets_a_warning() {
    let titled = format!("2024 05 17 survey of the hall\n{POINTS}");
    assert_eq!(
        read("a.xyz", &titled).assert_warns(&["line 1: numbers followed"]).counts(),
        [0, 0, 5]
    );
    assert_eq!(read("a.xyz", format!("# {titled}")).assert_warns(&[]).counts(), [0, 0, 4]);
    let labelled = format!("5 5 5 station\n{POINTS}6 6 6 tree\n");
    assert_eq!(read("a.xyz", labelled).assert_warns(&[]).counts(), [0, 0, 6]);
}
