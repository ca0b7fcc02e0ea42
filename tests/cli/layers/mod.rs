//! No modules import each other, and the host's stages import only along the flow of data.

mod imports;

use std::collections::{BTreeMap, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};

use imports::{Imports, Segments};

/// Each top-level module of the host, with the others that it may import.
const HOST_LAYERS: [(&str, &str); 11] = [
    ("text", ""),
    ("diagnostic", "text"),
    ("plan", "text diagnostic"),
    ("formats", "text diagnostic plan"),
    ("readers", "text diagnostic plan formats"),
    ("engine", "text diagnostic plan"),
    ("device", "text diagnostic plan engine"),
    ("analysis", "text diagnostic plan engine"),
    ("writers", "text diagnostic plan formats engine analysis"),
    (
        "cli",
        "text diagnostic plan formats readers engine device analysis writers",
    ),
    (
        "fuzzing",
        "text diagnostic plan formats readers engine analysis writers",
    ),
];

#[test]
fn no_modules_of_the_core_import_each_other() {
    assert_eq!(cycles(&source_of("core")), Vec::<String>::new());
}

fn source_of(package: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("..")
        .join(package)
        .join("src")
}

fn name(module: &[String]) -> String {
    if module.is_empty() {
        "crate".to_owned()
    } else {
        module.join("::")
    }
}

/// Spells out the cycles among the modules of a crate, with the imports that cause each.
///
/// An import between two folders counts as one between the folders themselves, so two folders
/// may not import each other even through different files.
fn cycles(source: &Path) -> Vec<String> {
    let mut graph: BTreeMap<Segments, BTreeMap<Segments, String>> = BTreeMap::new();
    for (from, to) in imports::of_crate(source) {
        let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
        let lifted = |module: &Segments| module.iter().take(shared + 1).cloned().collect();
        let cause = format!("{} -> {}", name(&from), name(&to));
        graph
            .entry(lifted(&from))
            .or_default()
            .entry(lifted(&to))
            .or_insert(cause);
    }
    // Each cycle is reported once, from the first of its modules in alphabetical order.
    let shortest_cycle = |start: &Segments| {
        let (mut queue, mut seen) = (VecDeque::from([(start, Vec::new())]), Vec::new());
        while let Some((module, causes)) = queue.pop_front() {
            for (next, cause) in graph.get(module).into_iter().flatten() {
                let causes = [&causes[..], &[cause.as_str()]].concat();
                if next == start {
                    return Some(causes.join(", "));
                } else if next > start && !seen.contains(&next) {
                    seen.push(next);
                    queue.push_back((next, causes));
                }
            }
        }
        None
    };
    graph.keys().filter_map(shortest_cycle).collect()
}

/// Lists the imports between top-level modules that `layers` does not allow.
fn against_the_flow(imports: &Imports, layers: &[(&str, &str)]) -> Vec<String> {
    let allows = |from: &str, to: &str| {
        let mut rows = layers.iter().filter(|(layer, _)| *layer == from);
        from == to || rows.any(|(_, allowed)| allowed.split(' ').any(|layer| layer == to))
    };
    let is_wrong = |(from, to): &&(Segments, Segments)| {
        from.first()
            .zip(to.first())
            .is_some_and(|(from, to)| !allows(from, to))
    };
    let wrong = imports.iter().filter(is_wrong);
    wrong
        .map(|(from, to)| format!("{} -> {}", name(from), name(to)))
        .collect()
}

#[test]
fn no_modules_of_the_host_import_each_other() {
    let cycles = cycles(&source_of("host-cli"));
    assert!(cycles.is_empty(), "{cycles:#?}");
}

#[test]
fn the_host_imports_along_the_flow() {
    let imports = imports::of_crate(&source_of("host-cli"));
    let wrong = against_the_flow(&imports, &HOST_LAYERS);
    assert!(wrong.is_empty(), "{wrong:#?}");
    assert!(
        !against_the_flow(&imports, &[]).is_empty(),
        "no import was found"
    );
}

fn crate_with(lib: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("lib.rs"), lib).unwrap();
    folder
}

#[test]
fn each_kind_of_cycle_is_found() {
    for (lib, cycle) in [
        (
            "mod a { use crate::b::B; } mod b { use super::a::A; }",
            "a -> b, b -> a",
        ),
        (
            "mod a { use crate::b::B; } mod b { use crate::c::C; }
             mod c { fn f() { crate::a::f() } }",
            "a -> b, b -> c, c -> a",
        ),
        (
            "mod p { pub use a::A; pub use b::*;
             mod a { use super::B; } mod b { use super::A; struct B; } }",
            "p::a -> p::b, p::b -> p::a",
        ),
        (
            "mod p { struct P; fn f() { a::f() } mod a { use super::P; } }",
            "p -> p::a, p::a -> p",
        ),
        (
            "mod p { use a::A; mod a { use super::*; } }",
            "p -> p::a, p::a -> p",
        ),
        (
            "mod a { mod x { use crate::b::y::Y; } mod z {} }
             mod b { mod y {} mod w { use crate::a::z::Z; } }",
            "a::x -> b::y, b::w -> a::z",
        ),
        (
            "mod a { fn f() { assert!(crate::b::f()); } } mod b { use crate::a as other; }",
            "a -> b, b -> a",
        ),
        (
            "mod a { macro_rules! m { () => { $crate::b::f() } } } mod b { crate::m!(); }",
            "a -> b, b -> a",
        ),
    ] {
        assert_eq!(cycles(crate_with(lib).path()), [cycle], "{lib}");
    }
}

#[test]
fn re_exports_tests_and_other_crates_make_no_cycle() {
    for lib in [
        "mod p { pub use a::A; pub use b::B; mod a { use super::B; } mod b {} }",
        "mod a { use crate::b::B; } mod b { #[cfg(test)] mod tests { use crate::a::A; } }",
        "mod a { use crate::b::B; } mod b { use a::a; pub(in crate::a) fn f(a: u8) { a::g() } }",
    ] {
        assert_eq!(cycles(crate_with(lib).path()), [""; 0], "{lib}");
    }
}

#[test]
fn an_import_against_the_flow_is_found() {
    let lib =
        "mod plan {} mod readers { use crate::plan::P; } mod writers { use crate::readers::R; }
        mod unlisted { use crate::plan::P; }";
    let imports = imports::of_crate(crate_with(lib).path());
    assert_eq!(
        against_the_flow(&imports, &HOST_LAYERS),
        ["unlisted -> plan", "writers -> readers"]
    );
}
