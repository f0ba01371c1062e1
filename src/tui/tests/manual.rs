//! The manual and the sample settings agree with the command table.

use itertools::Itertools;

use crate::tui::context::ANYWHERE;
use crate::tui::shell::commands::keymap;
use crate::tui::shell::screens::Screens;

#[test]
fn the_manual_lists_every_command() {
    let keymap = keymap([]).unwrap();
    let rows = keymap.bindings().iter().map(|binding| {
        let keys = binding.keys.iter().map(|key| format!("`{key}`")).join(" ");
        format!("| {keys} | {} | {} | `{}` |\n", binding.scope, binding.help, binding.name)
    });
    let table = format!("|---|---|---|---|\n{}\n", rows.collect::<String>());
    assert!(include_str!("../../../docs/workbench.md").contains(&table), "docs/workbench.md should hold:\n{table}");
}

#[test]
fn the_sample_settings_list_every_default_key() {
    let keymap = keymap([]).unwrap();
    let lines = keymap.bindings().iter().map(|binding| {
        format!("# {} = [{}]\n", binding.name, binding.keys.iter().map(|key| format!("\"{key}\"")).join(", "))
    });
    let table = format!("[keys]\n{}", lines.collect::<String>());
    assert!(include_str!("../../../config.example.toml").ends_with(&table), "config.example.toml should end:\n{table}");
}

#[test]
fn commands_screens_and_panes_have_names_of_their_own() {
    assert!(keymap([]).unwrap().bindings().iter().map(|binding| &binding.name).all_unique());
    let screens = Screens::outlines();
    let panes = screens.iter().flat_map(|screen| screen.panes).unique_by(|pane| std::ptr::from_ref(**pane).addr());
    let titles = panes.map(|pane| pane.title()).chain(screens.iter().map(|screen| screen.title));
    assert!(titles.chain([ANYWHERE]).all_unique());
}
