//! Tests that the four panels tell the truth about a user's own model, and have room to.

use super::*;

/// A cube from 0 to 100. Its creases give each position three vertices.
const CUBE: &str = "v 0 0 0\nv 100 0 0\nv 100 100 0\nv 0 100 0\nv 0 0 100\nv 100 0 100\n\
    v 100 100 100\nv 0 100 100\nf 1 4 3 2\nf 5 6 7 8\nf 1 2 6 5\nf 3 4 8 7\nf 2 3 7 6\nf 1 5 8 4\n";

/// The letters of the BSP panel's regions from far to near, and the colour of each one's number.
fn regions(ui: &mut Harness) -> Vec<(char, ratatui::style::Color)> {
    let page = ui.wait_for("still");
    let region = |(y, row): (usize, &str)| {
        let cells: Vec<_> = row.chars().collect();
        let is_label = |w: &[char]| {
            w[0].is_ascii_digit() && w[1..3] == [' '; 2] && ('D'..='G').contains(&w[3])
        };
        let x = cells.windows(4).position(is_label).filter(|_| row.contains("piece"))?;
        Some((cells[x + 3], ui.buffer[(x as u16, y as u16)].bg))
    };
    page.lines().enumerate().filter_map(region).collect()
}

#[test]
fn regions_keep_their_names_and_colours_when_the_eye_crosses_a_plane_and_on_a_walk() {
    let (mut ui, _folder) = Harness::on_model(CUBE, 120, 36);
    assert!(!ui.wait_for("plane A").contains("swap"));
    let before = regions(&mut ui);
    assert_eq!(before.len(), 4);
    let page = ui.press("Left Left Left Left Left Left").wait_for("swap: eye crossed");
    assert!(page.contains("BSP order · swapped at"), "{page}");
    let after = regions(&mut ui);
    assert!(after != before && after.iter().all(|region| before.contains(region)));
    ui.press("b Left Right").wait_for("BSP walk · E, level 3");
    assert_eq!(regions(&mut ui), after);
}

#[test]
fn the_bsp_panel_says_what_drew_the_frame() {
    let (mut ui, _folder) = Harness::on_model(CUBE, 120, 36);
    ui.wait_for("Drawn by z-buffer, not in this order.");
    ui.press("7 a a a a").wait_for("This order drew the frame.");
}

#[test]
fn the_outcodes_say_how_to_cross_an_edge_until_something_does() {
    let (mut ui, _folder) = Harness::on_model(CUBE, 120, 36);
    ui.wait_for("All inside. Zoom (+) to cross an edge.");
    assert!(!ui.press("+ + + +").wait_for("rejected").contains("All inside"));
}

#[test]
fn counts_are_named_for_what_they_are() {
    let (mut ui, _folder) = Harness::on_model(CUBE, 120, 36);
    assert!(ui.press("3").wait_for("8 positions").contains("24 vertices"));
    ui.press("5").wait_for("to reach a pixel centre");
    ui.press("y").wait_for("too small to reach");
}

#[test]
fn depth_is_in_the_files_units() {
    let (mut ui, _folder) = Harness::on_model(CUBE, 120, 36);
    ui.press("o").wait_for("Depth · file units");
    let page = ui.press("7 o o o o o o").wait_for("still");
    // From the front, the eye is between one and three of the cube's sides from it.
    let (_, after) = page.split_once("╰ near ").unwrap();
    let nearest: f32 = after.split_whitespace().next().unwrap().parse().expect(&page);
    assert!((100.0..300.0).contains(&nearest), "{page}");
}

#[test]
fn a_large_models_matrix_is_not_all_zeros_and_a_small_ones_depth_legend_is_whole() {
    let (mut ui, _folder) = Harness::on_model(&CUBE.replace("100", "1000"), 80, 24);
    let page = ui.press("1").wait_for("1e3 × world from model");
    assert!(page.contains("x   2.00  0.00  0.00 -1000"), "{page}");
    ui.press("4").wait_for("cohen-sutherland");
    let (mut ui, _folder) = Harness::on_model(&CUBE.replace("100", "0.01"), 120, 36);
    ui.wait_for(" near ");
}

#[test]
fn a_model_that_is_all_glass_has_regions_but_no_depths() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.mtl"), "newmtl glass\nKd 1 1 1\nd 0.5").unwrap();
    let model = folder.path().join("a.obj");
    std::fs::write(&model, format!("mtllib a.mtl\nusemtl glass\n{CUBE}")).unwrap();
    let mut ui = Harness::on_file(&model, 80, 24);
    ui.press("Tab Tab").wait_for("▀4▀");
    ui.press("Tab").wait_for("Depth · opaque only");
}

#[test]
fn a_matrix_is_shown_whole_or_not_at_all() {
    let (mut ui, _folder) = Harness::on_model(CUBE, 120, 36);
    ui.press("4 a + + + + + + + +").wait_for("by facing");
    let page = ui.wait_for("still");
    assert_eq!(page.contains("clip from view"), page.contains("│ w "), "{page}");
}

#[test]
fn on_a_small_page_a_tool_brings_its_panel_and_a_legend_is_whole() {
    let (mut ui, _folder) = Harness::on_model(CUBE, 80, 24);
    ui.press("Tab").wait_for("Outcodes ·");
    ui.press("p").wait_for("shown");
    let page = ui.press("Esc 6").wait_for("own a pixel");
    assert!(page.lines().nth(22).unwrap().contains("own a pixel"), "{page}");
}

#[test]
fn the_gallery_names_every_demo_and_describes_the_chosen_one_once() {
    for (columns, rows) in [(80, 24), (120, 36)] {
        let mut ui = Harness::new(Launch::demo("overlap"), columns, rows);
        ui.wait_for("Output ·");
        let page = ui.press("Esc D").wait_for("then BSP.");
        assert_eq!(page.matches("Sorting whole faces").count(), 1, "{page}");
        assert!(crate::load::demos().iter().all(|demo| page.contains(demo.name)), "{page}");
    }
}

#[test]
fn a_narrow_panel_has_the_time_of_every_stage() {
    let page = Harness::new(Launch::demo("overlap"), 80, 24).wait_for("slowest");
    for name in ["Mo", "Li", "Ca", "Cl", "Sc", "Ra", "Vi", "Ou"] {
        assert!(page.contains(&format!(" {name} ")), "{name} in\n{page}");
    }
}

#[test]
fn saving_writes_the_stage_view_that_is_on_screen() {
    let (mut ui, folder) = Harness::on_model(CUBE, 80, 24);
    let path = folder.path().join("depth.png");
    ui.press("7").wait_for("file units");
    ui.press("S Ctrl-U").write(path.to_str().unwrap()).press("Tab Ctrl-U").write("40x30");
    ui.press("Enter").wait_for("Saved");
    let saved = image::open(path).unwrap().into_rgba8();
    assert!(saved.pixels().any(|pixel| pixel.0 == crate::ui::heat::color(1.0)));
}
