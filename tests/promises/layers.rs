//! Imports point down the layers of `docs/architecture.md`. Tests may import from anywhere.
//!
//! A parent's re-exports count as the parent, which stands above all its children. So a child names the layer:
//! `crate::algebra::numbers::Zq`, and not `crate::algebra::Zq`.

use std::fs;
use std::path::Path;

use itertools::Itertools;

use crate::imports::{Crate, Import};

/// The children of one module, in layers.
struct Stack {
    parent: &'static str,
    /// From the top. Two names in one layer may not import each other.
    layers: &'static [&'static [&'static str]],
    others: Others,
}

/// The children that no layer names.
#[derive(PartialEq)]
enum Others {
    Forbidden,
    /// They stand on top, and are one layer with the parent's own items.
    Together,
    /// They stand on top, and may not import each other.
    Apart,
}

const STACKS: &[Stack] = &[
    Stack {
        parent: "",
        layers: &[
            &["cli"],
            &["tui"],
            &["report"],
            &["explore"],
            &["check", "store"],
            &["notation"],
            &["worker"],
            &["algebra"],
        ],
        others: Others::Forbidden,
    },
    Stack {
        parent: "tui",
        layers: &[&["shell"], &["screens"], &["widgets"], &["context"], &["canvas"], &["keys"]],
        others: Others::Forbidden,
    },
    // Of their parent the screens know only the trait that they implement.
    Stack { parent: "tui::screens", layers: &[&["Screen"]], others: Others::Apart },
    Stack {
        parent: "algebra",
        layers: &[
            &["decode"],
            &["distance"],
            &["code"],
            &["ideals"],
            &["linear"],
            &["polynomial"],
            &["numbers"],
            &["runtime"],
        ],
        others: Others::Forbidden,
    },
    Stack {
        parent: "algebra::distance",
        layers: &[&["methods"], &["kernels"], &["problem"], &["sweep"]],
        others: Others::Together,
    },
];

impl Stack {
    fn of(parent: &[String]) -> Option<&'static Self> {
        STACKS.iter().find(|stack| stack.parent == parent.join("::"))
    }

    /// Greater for a lower layer. `None` is the top.
    fn depth(&self, name: &str) -> Option<usize> {
        self.layers.iter().position(|layer| layer.contains(&name))
    }
}

fn has_place(module: &[String]) -> bool {
    let (name, parent) = module.split_last().expect("a module has a name");
    Stack::of(parent).is_none_or(|stack| stack.others != Others::Forbidden || stack.depth(name).is_some())
}

/// An import is judged where its path parts from that of its module.
fn points_down(Import { module, target }: &Import) -> bool {
    let shared = module.iter().zip(target).take_while(|(ours, theirs)| ours == theirs).count();
    let (Some(own), Some(stack)) = (module.get(shared), Stack::of(&module[..shared])) else { return true };
    match (stack.depth(own), target.get(shared).and_then(|other| stack.depth(other))) {
        (None, None) => stack.others == Others::Together,
        (from, to) => from < to,
    }
}

fn faults(source: &Crate) -> Vec<String> {
    let homeless = source.modules.iter().filter(|module| !has_place(module));
    let homeless = homeless.map(|module| format!("{} has no layer", module.join("::")));
    let upward = source.imports.iter().filter(|import| !points_down(import));
    let upward = upward.map(|Import { module, target }| {
        format!("{} imports crate{}", module.join("::"), target.iter().map(|name| format!("::{name}")).join(""))
    });
    homeless.chain(upward).unique().collect()
}

#[test]
fn every_import_points_down() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let source = Crate::read(&|name| fs::read_to_string(folder.join(name)).ok());
    for stack in STACKS {
        let is_inside = |import: &Import| import.module.join("::").starts_with(stack.parent);
        assert!(source.imports.iter().any(is_inside), "nothing was read in {}", stack.parent);
    }
    let faults = faults(&source);
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// The faults of a crate whose only code is `text`, in a file for `module`.
fn faults_of(module: &str, text: &str) -> Vec<String> {
    let path = module.split("::").collect_vec();
    let parent = |depth: usize| if depth == 0 { "lib.rs".to_owned() } else { path[..depth].join("/") + "/mod.rs" };
    let files = |name: &str| match (0..path.len()).find(|&depth| parent(depth) == name) {
        Some(depth) => Some(format!("pub(crate) mod {};", path[depth])),
        None => (name == path.join("/") + ".rs").then(|| text.to_owned()),
    };
    faults(&Crate::read(&files))
}

#[test]
fn an_import_that_points_up_or_sideways_is_found_however_it_is_written() {
    const LIFT: &str = "tui::screens::lift::levels";
    for (module, text, target) in [
        ("notation", "use crate::store::Session;", "::store::Session"),
        ("check::step", "pub use crate::store as files;", "::store"),
        ("store", "use super::check::*;", "::check"),
        ("store", "use crate::{algebra::{self, Zq}, cli::{output::Output,}};", "::cli::output::Output"),
        ("store", "use {std::fmt, crate::tui};", "::tui"),
        ("store", "use crate as root;", ""),
        ("worker", "fn f() { println!(\"{}\", crate::report::page::<u8>(1)); }", "::report::page"),
        ("worker", "macro_rules! m { () => { $crate::cli::run() }; }", "::cli::run"),
        ("worker", "pub struct S { pub(crate) field: Vec<crate::tui::App> }", "::tui::App"),
        ("worker", "pub struct S(pub (crate::tui::App, u8));", "::tui::App"),
        ("worker", "#[cfg(test)] use crate::cli; #[cfg(test)] fn f() {} use crate::tui;", "::tui"),
        ("worker", "#[cfg(not(test))] use crate::cli;", "::cli"),
        ("algebra::code", "use crate::algebra::Zq;", "::algebra::Zq"),
        ("algebra::code::gray", "use super::super::*;", "::algebra"),
        ("algebra::numbers::zq", "use self::super::super::polynomial::Poly;", "::algebra::polynomial::Poly"),
        (
            "algebra::distance::methods::plain",
            "use super::super::search::Search;",
            "::algebra::distance::search::Search",
        ),
        ("algebra::distance::methods", "use super::Bounds;", "::algebra::distance::Bounds"),
        ("algebra::distance::kernels", "use super::{methods, sweep};", "::algebra::distance::methods"),
        ("tui::context", "use crate::tui::widgets::Field;", "::tui::widgets::Field"),
        (LIFT, "use super::super::browse::Browse;", "::tui::screens::browse::Browse"),
        (LIFT, "use crate::tui::screens::{self, Screen};", "::tui::screens"),
        (LIFT, "fn f(_: &mut crate::tui::shell::App) {}", "::tui::shell::App"),
        (LIFT, "use crate::tui::Launch;", "::tui::Launch"),
    ] {
        assert_eq!(faults_of(module, text), [format!("{module} imports crate{target}")], "{text}");
    }
    assert_eq!(faults_of("worker", "mod inner { use super::super::cli; }"), ["worker::inner imports crate::cli"]);
}

#[test]
fn a_module_without_a_layer_is_found() {
    for module in ["utilities", "algebra::rings", "tui::help"] {
        assert_eq!(faults_of(module, ""), [format!("{module} has no layer")]);
    }
}

#[test]
fn what_points_down_or_imports_nothing_passes() {
    for (module, text) in [
        ("store::session", "use crate::algebra::Zq; use super::{Error, disk}; use std::{self as s, fmt};"),
        ("algebra", "pub use self::code::Code; use crate::algebra::distance;"),
        ("algebra::code::gray", "use crate::algebra::numbers::Zq; pub(in crate::algebra) fn f() {}"),
        ("algebra::distance::search", "use super::{Bounds, checkpoint, methods::Plain};"),
        ("tui::screens::hunt::table", "use super::super::Screen; use super::Hunt; use crate::tui::context;"),
        ("worker", "/// [`crate::cli`]\nconst A: &str = \"crate::cli\"; // crate::tui::App"),
        ("worker", "#[cfg(test)] mod tests; #[cfg(test)] mod more { use crate::cli; }"),
    ] {
        assert_eq!(faults_of(module, text), [""; 0], "{text}");
    }
}
