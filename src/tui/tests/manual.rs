//! The manual and the sample settings agree with the command table.

use itertools::Itertools;

use crate::tui::commands::{ANYWHERE, TABLE};
use crate::tui::screen::SCREENS;

#[test]
fn the_manual_lists_every_command() {
    let rows = TABLE.iter().flat_map(|group| {
        group.commands.iter().map(|command| {
            let keys = command.keys.split(' ').map(|key| format!("`{key}`")).join(" ");
            format!("| {keys} | {} | {} | `{}` |\n", group.context, command.help, command.name)
        })
    });
    let table = format!("|---|---|---|---|\n{}\n", rows.collect::<String>());
    assert!(include_str!("../../../docs/workbench.md").contains(&table), "docs/workbench.md should hold:\n{table}");
}

#[test]
fn the_sample_settings_list_every_default_key() {
    let lines = TABLE.iter().flat_map(|group| group.commands).map(|command| {
        format!("# {} = [{}]\n", command.name, command.keys.split(' ').map(|key| format!("{key:?}")).join(", "))
    });
    let table = format!("[keys]\n{}", lines.collect::<String>());
    assert!(include_str!("../../../config.example.toml").ends_with(&table), "config.example.toml should end:\n{table}");
}

#[test]
fn names_are_unique_and_contexts_exist() {
    assert!(TABLE.iter().flat_map(|group| group.commands).map(|command| command.name).all_unique());
    let panes = SCREENS
        .iter()
        .flat_map(|screen| screen.panes)
        .unique_by(|pane| std::ptr::from_ref(**pane))
        .map(|pane| pane.title);
    let contexts = panes.chain(SCREENS.iter().map(|screen| screen.title)).chain([ANYWHERE]).collect_vec();
    assert!(contexts.iter().all_unique() && TABLE.iter().all(|group| contexts.contains(&group.context)));
}
