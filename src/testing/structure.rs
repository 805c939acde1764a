//! Reads the crate's own `use` lines, to show that its parts depend on each other in one direction only.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The source of each module within `part` that is no test, by its path such as `app::state::draft`.
fn sources(part: &str) -> BTreeMap<String, String> {
    let mut sources = BTreeMap::new();
    let mut path = Path::new(ROOT).join("src").join(part.replace("::", "/"));
    if path.is_dir() {
        add_sources(&path, part, &mut sources);
    }
    path.set_extension("rs");
    if path.is_file() {
        sources.insert(part.to_owned(), without_tests(&path));
    }
    assert!(!sources.is_empty(), "there is no module {part}");
    sources
}

fn without_tests(file: &Path) -> String {
    let source = fs::read_to_string(file).unwrap().replace("\r\n", "\n");
    source.split("#[cfg(test)]\nmod tests {").next().unwrap().to_owned()
}

fn add_sources(folder: &Path, module: &str, sources: &mut BTreeMap<String, String>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = match path.file_stem().unwrap().to_str().unwrap() {
            "tests" | "fixtures" => continue,
            "mod" => module.to_owned(),
            stem => format!("{module}::{stem}"),
        };
        if path.is_dir() {
            add_sources(&path, &name, sources);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            sources.insert(name, without_tests(&path));
        }
    }
}

/// Every path that a module's `use` lines name, from the crate's root.
fn used_paths(module: &str, source: &str) -> Vec<String> {
    let mut paths = Vec::new();
    for start in ["\nuse ", "\npub(crate) use ", "\npub(super) use "] {
        for rest in source.split(start).skip(1) {
            // `jpeg as decoder` is read as something inside `jpeg`.
            let tree: String = rest.split(';').next().unwrap().replace(" as ", "::").split_whitespace().collect();
            let tree = tree.strip_prefix("crate::").map_or_else(|| format!("{module}::{tree}"), str::to_owned);
            match tree.split_once('{') {
                Some((stem, list)) => paths.extend(list.split([',', '}']).map(|item| format!("{stem}{item}"))),
                None => paths.push(tree),
            }
        }
    }
    paths.retain(|path| !path.ends_with("::"));
    paths
}

/// The other modules of `part` that each one imports from.
fn imports(part: &str) -> BTreeMap<String, BTreeSet<String>> {
    let sources = sources(part);
    let mut imports: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for (module, source) in &sources {
        let imported = imports.entry(module.clone()).or_default();
        for path in used_paths(module, source) {
            let holders = sources.keys().filter(|name| format!("{path}::").starts_with(&format!("{name}::")));
            imported.extend(holders.max_by_key(|name| name.len()).cloned());
        }
        imported.remove(module);
    }
    imports
}

#[track_caller]
fn assert_no_circles(mut left: BTreeMap<String, BTreeSet<String>>) {
    // Taking away what imports nothing, again and again, leaves only circles and what leads to them.
    while let Some(leaf) = left.iter().find(|(_, imported)| imported.is_empty()).map(|(module, _)| module.clone()) {
        left.remove(&leaf);
        for imported in left.values_mut() {
            imported.remove(&leaf);
        }
    }
    assert!(left.is_empty(), "{left:#?}");
}

#[test]
fn the_windows_files_import_each_other_in_no_circle() {
    let imports = imports("app");
    assert!(imports["app::window"].contains("app::ui::interface"), "the use lines were not understood");
    assert_no_circles(imports);
}

#[test]
fn the_decoders_files_import_each_other_in_no_circle() {
    let imports = imports("decode");
    assert!(imports["decode::render"].contains("decode::target"), "the use lines were not understood");
    assert_no_circles(imports);
}

/// The modules in each row of the first table of docs/architecture.md.
fn documented_layers() -> Vec<Vec<String>> {
    let page = fs::read_to_string(Path::new(ROOT).join("docs/architecture.md")).unwrap();
    let is_row = |line: &&str| line.starts_with("| `");
    let mut layers = Vec::new();
    for row in page.lines().skip_while(|line| !is_row(line)).take_while(is_row) {
        let names = row.split('|').nth(1).unwrap().split(',');
        layers.push(names.map(|name| name.trim_matches([' ', '`']).to_owned()).collect());
    }
    layers
}

#[test]
fn no_module_uses_one_that_the_architecture_lists_below_it() {
    let layers = documented_layers();
    assert!(layers[0].contains(&"error".to_owned()), "the table was not understood");

    for (index, layer) in layers.iter().enumerate() {
        for (module, source) in layer.iter().flat_map(|part| sources(part)) {
            let paths = used_paths(&module, &source);
            for later in layers[index + 1..].iter().flatten() {
                let imports_it = paths.iter().any(|path| path.split("::").next() == Some(later));
                let names_it = source.contains(&format!("crate::{later}::"));
                assert!(!imports_it && !names_it, "{module} uses {later}");
            }
        }
    }
}

#[track_caller]
fn assert_never_says(part: &str, words: &[&str]) {
    for (module, source) in sources(part) {
        let code: Vec<&str> = source.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
        for word in words {
            assert!(!code.iter().any(|line| line.contains(word)), "{module} says {word}");
        }
    }
}

#[test]
fn imports_name_their_whole_path() {
    assert_never_says("app", &["super::"]);
}

#[test]
fn the_state_knows_no_interface_no_disk_and_no_clock() {
    assert_never_says(
        "app::state",
        &["app::ui", "app::workers", "egui", "std::fs", "std::thread", "::now()", "Stamp::read"],
    );
}

#[test]
fn the_workers_know_no_interface() {
    assert_never_says("app::workers", &["app::ui", "app::window"]);
}

#[test]
fn the_interface_cannot_change_the_state() {
    assert_never_says("app::ui", &["mut State", "app::window"]);
}
