//! Imports point one way, as `docs/architecture.md` draws it.

use std::path::Path;

const LAYERS: [&[&str]; 6] =
    [&["common"], &["search"], &["mix", "blend", "route", "fertilize"], &["engine"], &["files"], &["charts"]];
const ABOVE_ALL: [&str; 4] = ["app", "cli", "worker", "api"];

fn sources(folder: &Path) -> Vec<(String, String)> {
    let read = |path: std::path::PathBuf| {
        if path.is_dir() {
            sources(&path)
        } else {
            vec![(path.display().to_string(), std::fs::read_to_string(&path).unwrap())]
        }
    };
    std::fs::read_dir(folder).unwrap().flat_map(|entry| read(entry.unwrap().path())).collect()
}

#[test]
fn no_module_imports_from_its_own_layer_or_above() {
    for (depth, module) in
        LAYERS.iter().enumerate().flat_map(|(depth, layer)| layer.iter().map(move |module| (depth, module)))
    {
        let barred: Vec<&&str> = LAYERS[depth..]
            .iter()
            .flat_map(|layer| layer.iter())
            .chain(&ABOVE_ALL)
            .filter(|other| *other != module)
            .collect();
        for (path, text) in sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(module)) {
            for other in &barred {
                assert!(!text.contains(&format!("crate::{other}::")), "{path} imports {other}");
            }
        }
    }
}
