//! Which folders may import which, in the core and in the page. `docs/architecture.md` gives the reasons.

use std::path::{Path, PathBuf};

/// The modules that answers rest on. They import only each other.
const TRUSTED: [&str; 11] = [
    "error", "blob", "control", "effort", "envelope", "arith", "rounding", "instance", "format",
    "proof", "facts",
];
/// These are trusted too, and may import those.
const TRUSTED_USERS: [&str; 4] = ["system", "sequence", "families", "density"];
/// The folders of `www/src/`. Each imports only from earlier ones.
const PAGE: [&str; 10] = [
    "engine", "worker", "offline", "styles", "tool", "pictures", "tools", "embed", "app", "package",
];

struct Source {
    /// From the folder that was read.
    path: PathBuf,
    /// Without comments and tests.
    code: String,
}

impl Source {
    fn module(&self) -> &str {
        Path::new(self.path.iter().next().unwrap())
            .file_stem()
            .unwrap()
            .to_str()
            .unwrap()
    }

    /// The first name after each `crate::`.
    fn imports(&self) -> impl Iterator<Item = &str> {
        let paths = self.code.split("crate::").skip(1);
        paths.map(|path| {
            path.split(|letter: char| !letter.is_alphanumeric() && letter != '_')
                .next()
                .unwrap()
        })
    }
}

fn sources(folder: &str, extension: &str) -> Vec<Source> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let (mut waiting, mut found) = (vec![root.clone()], Vec::new());
    while let Some(path) = waiting.pop() {
        let name = path.file_stem().unwrap();
        if name == "tests" || name == "brute" {
            continue;
        }
        if path.is_dir() {
            waiting.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|own| own == extension) {
            let text = std::fs::read_to_string(&path).unwrap();
            let lines = text.split("\nmod tests {").next().unwrap().lines();
            let code: Vec<_> = lines
                .filter(|line| !line.trim_start().starts_with("//"))
                .collect();
            found.push(Source {
                path: path.strip_prefix(&root).unwrap().to_owned(),
                code: code.join("\n"),
            });
        }
    }
    assert!(found.len() > 5, "{folder}");
    found
}

#[test]
fn the_core_imports_only_up_the_list_in_its_root() {
    let root = include_str!("../../src/lib.rs");
    let order: Vec<_> = root
        .lines()
        .filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';'))
        .collect();
    let place = |module: &str| order.iter().position(|&listed| listed == module);
    for source in sources("src", "rs") {
        let Some(own) = place(source.module()) else {
            continue;
        };
        for import in source.imports() {
            // Any other name at the root is one that `api` exports.
            assert!(
                place(import).or(place("api")) <= Some(own),
                "{:?} imports {import}",
                source.path
            );
        }
    }
}

#[test]
fn trusted_code_imports_only_trusted_code() {
    for source in sources("src", "rs") {
        if TRUSTED.contains(&source.module()) || TRUSTED_USERS.contains(&source.module()) {
            for import in source.imports() {
                assert!(
                    TRUSTED.contains(&import) || import == source.module(),
                    "{:?} imports {import}",
                    source.path
                );
            }
        }
    }
}

#[test]
fn the_checker_uses_integers_only() {
    for Source { path, code } in sources("src/proof", "rs") {
        for word in ["f32", "f64", "crate::rounding"] {
            assert!(!code.contains(word), "{path:?} has {word}");
        }
    }
}

#[test]
fn the_page_imports_only_up_its_list() {
    let place = |folder: &str| PAGE.iter().position(|&listed| listed == folder);
    for source in sources("www/src", "ts")
        .iter()
        .filter(|source| source.path.iter().count() > 1)
    {
        let own = place(source.module())
            .unwrap_or_else(|| panic!("{:?} is in no listed folder", source.path));
        let to_top = format!("\"{}", "../".repeat(source.path.iter().count() - 1));
        for import in source.code.split(&to_top).skip(1) {
            let folder = import.split('/').next().unwrap();
            assert!(
                place(folder) <= Some(own),
                "{:?} imports {folder}",
                source.path
            );
        }
    }
}
