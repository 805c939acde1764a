//! The list of keys, from the command table.

use super::super::commands::{COMMANDS, Command, Menu};
use super::super::theme::palette;
use super::super::widgets;
use super::Shell;
use eframe::egui::{self, RichText, Ui};

/// What the mouse and the keys outside the command table do.
const OTHERS: [(&str, &str); 7] = [
    ("Zoom at the pointer", "Wheel"),
    ("Pan", "Drag"),
    ("Fit or close up", "Double-click"),
    ("Select a range", "Shift"),
    ("Add to the selection", "Ctrl+click"),
    ("Leave a field", "Esc"),
    ("Next field", "Tab"),
];

pub(super) fn show(ctx: &egui::Context) -> bool {
    let of = |menu: Menu| {
        let rows = COMMANDS
            .iter()
            .filter(move |row| row.menu == menu && row.keys.is_some() && !matches!(row.command, Command::Rate(0..)));
        rows.map(|row| (row.label, row.command.keys(ctx))).collect::<Vec<_>>()
    };
    let rating = [vec![("Stars", "0 to 5".to_owned())], of(Menu::Rate)].concat();
    let others = OTHERS.map(|(label, keys)| (label, keys.to_owned())).to_vec();
    let columns = [
        vec![("File", of(Menu::File)), ("Go", of(Menu::Go))],
        vec![("Edit", of(Menu::Edit)), ("Rate", rating), ("Mouse and fields", others)],
        vec![("View", of(Menu::View))],
    ];
    let answer = Shell::showing("Keyboard shortcuts", 840.0).show(ctx, &[], |ui| {
        ui.spacing_mut().item_spacing = egui::vec2(28.0, 2.0);
        ui.columns(3, |uis| {
            uis.iter_mut()
                .zip(&columns)
                .for_each(|(ui, groups)| groups.iter().for_each(|(title, rows)| group(ui, title, rows)))
        });
    });
    answer.is_some()
}

fn group(ui: &mut Ui, title: &str, rows: &[(&str, String)]) {
    ui.spacing_mut().interact_size.y = 16.0;
    ui.label(RichText::new(title).color(palette(ui).accent));
    for (label, keys) in rows {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            ui.label(RichText::new(label.trim_end_matches('…')).size(13.0));
            widgets::from_right(ui, |ui| ui.label(RichText::new(keys).size(13.0).weak()));
        });
    }
    ui.add_space(6.0);
}
