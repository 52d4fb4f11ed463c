//! Whole files through `open`.

use super::*;

#[test]
fn every_demo_opens_without_a_warning() {
    for Demo { name, description } in demos() {
        let loaded = demo(name).unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(loaded.warnings, [], "{name}");
        assert!(loaded.scene.triangle_count() > 0 && loaded.files.is_empty(), "{name}");
        assert!(description.ends_with('.') && description == loaded.scene.description, "{name}");
    }
}
