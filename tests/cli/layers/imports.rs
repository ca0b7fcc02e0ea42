//! Finds out which modules of a crate import which, by reading its source.
//!
//! A module imports another if it names an item that the other one defines, in a `use` or in any
//! other path. Re-exports are followed to the definition. Code under `#[cfg(test)]` is left out,
//! since a test may drive any part of its crate. A method call has no path, so it is not seen.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use proc_macro2::{TokenStream, TokenTree};
use syn::visit::{self, Visit};
use syn::{Attribute, Item, UseTree};

/// The segments of a path. The path of a module starts below the crate's root.
pub type Segments = Vec<String>;

/// Each pair of an importing module and the module that defines what it imports.
pub type Imports = BTreeSet<(Segments, Segments)>;

/// Reads the crate whose `lib.rs` is in `source`.
pub fn of_crate(source: &Path) -> Imports {
    let mut modules = Modules::default();
    modules.add(&[], &parse(&source.join("lib.rs")), source);
    let mut imports = Imports::new();
    for (from, module) in &modules.0 {
        let targets = (module.paths.iter()).filter_map(|path| modules.resolve(from, path));
        imports.extend(targets.filter(|to| to != from).map(|to| (from.clone(), to)));
    }
    imports
}

fn parse(file: &Path) -> Vec<Item> {
    let text = fs::read_to_string(file).unwrap_or_else(|e| panic!("{}: {e}", file.display()));
    syn::parse_file(&text).unwrap().items
}

fn joined(path: &[String], name: impl ToString) -> Segments {
    [path, &[name.to_string()]].concat()
}

#[derive(Default)]
struct Modules(BTreeMap<Segments, Module>);

impl Modules {
    /// Adds a module and all below it. `folder` is where the files of its children are.
    fn add(&mut self, path: &[String], items: &[Item], folder: &Path) {
        let mut module = Module::default();
        for item in items.iter().filter(|item| !is_for_tests(item)) {
            let Item::Mod(child) = item else {
                module.visit_item(item);
                continue;
            };
            let (path, folder) = (
                joined(path, &child.ident),
                folder.join(child.ident.to_string()),
            );
            match &child.content {
                Some((_, items)) => self.add(&path, items, &folder),
                None if folder.join("mod.rs").exists() => {
                    self.add(&path, &parse(&folder.join("mod.rs")), &folder)
                }
                None => self.add(&path, &parse(&folder.with_extension("rs")), &folder),
            }
        }
        self.0.insert(path.to_vec(), module);
    }

    /// The module that defines what `path` means in `scope`, or `None` if another crate does.
    fn resolve(&self, scope: &[String], path: &[String]) -> Option<Segments> {
        let first = path.first()?;
        let is_ours =
            ["crate", "self", "super"].contains(&first.as_str()) || self.knows(scope, first);
        is_ours.then(|| self.follow(scope, path))?
    }

    fn knows(&self, scope: &[String], name: &str) -> bool {
        self.0.contains_key(&joined(scope, name)) || self.0[scope].bindings.contains_key(name)
    }

    fn follow(&self, scope: &[String], path: &[String]) -> Option<Segments> {
        let Some((name, rest)) = path.split_first() else {
            return Some(scope.to_vec());
        };
        let (module, child) = (&self.0[scope], joined(scope, name));
        match name.as_str() {
            "crate" => self.follow(&[], rest),
            "self" => self.follow(scope, rest),
            "super" => self.follow(scope.split_last()?.1, rest),
            _ if self.0.contains_key(&child) => self.follow(&child, rest),
            _ if module.definitions.contains(name) => Some(scope.to_vec()),
            _ => match module.bindings.get(name) {
                // `use log::log` names another crate, and not itself.
                Some(target) if target[0] == *name => None,
                Some(target) => self.resolve(scope, &[target, rest].concat()),
                None => Some(
                    self.defined_elsewhere(scope, name)
                        .unwrap_or(scope.to_vec()),
                ),
            },
        }
    }

    /// Looks for a name that `scope` has from a `use` with a `*`, or as an exported macro.
    fn defined_elsewhere(&self, scope: &[String], name: &String) -> Option<Segments> {
        if let Some((owner, _)) =
            (self.0.iter()).find(|(_, m)| scope.is_empty() && m.macros.contains(name))
        {
            return Some(owner.clone());
        }
        let source = (self.0[scope].globs.iter())
            .filter_map(|glob| self.resolve(scope, glob))
            // A parent may have the name from `scope` itself, which would lead in a circle.
            .filter(|source| !scope.starts_with(source))
            .find(|source| self.knows(source, name) || self.0[source].definitions.contains(name))?;
        self.follow(&source, std::slice::from_ref(name))
    }
}

fn is_for_tests(item: &Item) -> bool {
    let attributes: &[Attribute] = match item {
        Item::Fn(item) => &item.attrs,
        Item::Impl(item) => &item.attrs,
        Item::Mod(item) => &item.attrs,
        Item::Use(item) => &item.attrs,
        _ => &[],
    };
    let mut lists = attributes.iter().filter_map(|a| a.meta.require_list().ok());
    lists.any(|list| list.path.is_ident("cfg") && list.tokens.to_string() == "test")
}

/// What one module says, with every path as it is written.
#[derive(Default)]
struct Module {
    paths: Vec<Segments>,
    /// The path behind each name that a `use` brings in.
    bindings: BTreeMap<String, Segments>,
    globs: Vec<Segments>,
    definitions: BTreeSet<String>,
    macros: BTreeSet<String>,
}

impl Module {
    fn add_use(&mut self, prefix: &[String], tree: &UseTree) {
        let (item, alias) = match tree {
            UseTree::Path(step) => return self.add_use(&joined(prefix, &step.ident), &step.tree),
            UseTree::Group(group) => {
                return group
                    .items
                    .iter()
                    .for_each(|tree| self.add_use(prefix, tree));
            }
            UseTree::Glob(_) => {
                self.globs.push(prefix.to_vec());
                return self.paths.push(prefix.to_vec());
            }
            UseTree::Name(item) => (&item.ident, None),
            UseTree::Rename(item) => (&item.ident, Some(item.rename.to_string())),
        };
        let path = if item == "self" {
            prefix.to_vec()
        } else {
            joined(prefix, item)
        };
        let name = alias.unwrap_or_else(|| path[path.len() - 1].clone());
        self.bindings.insert(name, path.clone());
        self.paths.push(path);
    }

    /// A single word is a local name, or else one that a `use` has already accounted for.
    fn add_path(&mut self, path: Segments) {
        if path.len() > 1 {
            self.paths.push(path);
        }
    }
}

impl Visit<'_> for Module {
    fn visit_item(&mut self, item: &Item) {
        let name = match item {
            Item::Use(item) => return self.add_use(&[], &item.tree),
            Item::Macro(item) => {
                self.macros
                    .extend(item.ident.iter().map(ToString::to_string));
                None
            }
            Item::Const(item) => Some(&item.ident),
            Item::Enum(item) => Some(&item.ident),
            Item::Fn(item) => Some(&item.sig.ident),
            Item::Static(item) => Some(&item.ident),
            Item::Struct(item) => Some(&item.ident),
            Item::Trait(item) => Some(&item.ident),
            Item::Type(item) => Some(&item.ident),
            _ => None,
        };
        self.definitions.extend(name.map(ToString::to_string));
        visit::visit_item(self, item);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.add_path(path.segments.iter().map(|s| s.ident.to_string()).collect());
        visit::visit_path(self, path);
    }

    /// `pub(in crate::a)` names a module without importing it.
    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.visit_path(&call.path);
        paths_in(call.tokens.clone(), &mut |path| self.add_path(path));
    }
}

/// The tokens of a macro are not parsed, so every run of words joined by `::` counts as a path.
fn paths_in(tokens: TokenStream, found: &mut impl FnMut(Segments)) {
    let (mut path, mut colons) = (Segments::new(), 0);
    for token in tokens {
        if matches!(&token, TokenTree::Punct(mark) if mark.as_char() == ':') {
            colons += 1;
            continue;
        }
        if colons != 2 || !matches!(token, TokenTree::Ident(_)) {
            found(std::mem::take(&mut path));
        }
        colons = 0;
        match token {
            TokenTree::Ident(word) => path.push(word.to_string()),
            TokenTree::Group(group) => paths_in(group.stream(), found),
            _ => {}
        }
    }
    found(path);
}
