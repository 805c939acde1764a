//! Small charts and pictures of tag data.

use super::super::theme::{RADIUS, palette};
use crate::library::measure::{BINS, Histogram};
use crate::tags::display;
use crate::tags::matrix::Matrix;
use eframe::egui::{self, Align2, Color32, FontId, Mesh, Rect, RichText, Sense, Stroke, Ui, pos2, remap, vec2};

const SERIES: [Color32; 4] = [
    Color32::from_rgb(232, 84, 76),
    Color32::from_rgb(70, 180, 96),
    Color32::from_rgb(76, 140, 250),
    Color32::from_rgb(200, 150, 40),
];

fn canvas(ui: &mut Ui, size: egui::Vec2, name: &str, fill: Color32) -> Rect {
    let (rect, response) = ui.allocate_exact_size(size, Sense::hover());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, name));
    ui.painter().rect_filled(rect, RADIUS, fill);
    rect
}

pub(super) fn histogram(ui: &mut Ui, counts: Option<&Histogram>, height: f32) {
    let rect = canvas(ui, vec2(104.0, height), "Histogram", Color32::from_gray(20)).shrink(3.0);
    let Some(counts) = counts else { return };
    // Clipped shadows or highlights would flatten the rest.
    let tallest = counts.iter().flat_map(|bins| &bins[1..BINS - 1]).copied().max().unwrap_or(0).max(1) as f32;
    let mut mesh = Mesh::default();
    for (bins, [red, green, blue]) in counts.iter().zip([[190, 20, 20], [15, 160, 15], [10, 35, 200]]) {
        let first = mesh.vertices.len() as u32;
        for (bin, &count) in bins.iter().enumerate() {
            let x = rect.min.x + rect.width() * bin as f32 / (BINS - 1) as f32;
            for y in [rect.max.y, rect.max.y - rect.height() * (count as f32 / tallest).min(1.0)] {
                mesh.colored_vertex(pos2(x, y), Color32::from_rgb_additive(red, green, blue));
            }
        }
        (first..first + 2 * BINS as u32 - 2).for_each(|at| mesh.add_triangle(at, at + 1, at + 2));
    }
    ui.painter().add(mesh);
}

/// Each later column against the first, and the numbers below.
pub(super) fn matrix(ui: &mut Ui, matrix: &Matrix) {
    let span = |columns: std::ops::Range<usize>| {
        let cells = matrix.rows.iter().flat_map(|row| &row[columns.clone()]).filter(|cell| cell.is_finite());
        Some(cells.fold((f64::MAX, f64::MIN), |(low, high), &cell| (low.min(cell), high.max(cell))))
            .filter(|(low, high)| low < high)
    };
    let colour = |column: usize| SERIES[(column - 1) % SERIES.len()];
    if let Some(((left, right), (bottom, top))) = span(0..1).zip(span(1..matrix.headings.len())) {
        let colours = palette(ui);
        let outer = canvas(ui, vec2(ui.available_width(), 110.0), "Plot of the table", colours.field);
        let rect = Rect::from_min_max(outer.min + vec2(42.0, 8.0), outer.max - vec2(10.0, 20.0));
        let labels = [
            (rect.left_top(), Align2::RIGHT_TOP, top),
            (rect.left_bottom(), Align2::RIGHT_BOTTOM, bottom),
            (rect.left_bottom(), Align2::LEFT_TOP, left),
            (rect.right_bottom(), Align2::RIGHT_TOP, right),
        ];
        for (at, corner, number) in labels {
            ui.painter().text(
                at - corner.to_sign() * 3.0,
                corner,
                display::rounded(number, 2),
                FontId::proportional(11.0),
                colours.weak,
            );
        }
        ui.painter()
            .line(vec![rect.left_top(), rect.left_bottom(), rect.right_bottom()], Stroke::new(1.0, colours.line));
        for column in 1..matrix.headings.len().min(9) {
            let share = |number: f64, low: f64, high: f64| remap(number, low..=high, 0.0..=1.0) as f32;
            let points = matrix
                .rows
                .iter()
                .map(|row| rect.lerp_inside(vec2(share(row[0], left, right), 1.0 - share(row[column], bottom, top))));
            ui.painter().line(points.filter(|point| point.is_finite()).collect(), Stroke::new(1.5, colour(column)));
        }
    }
    egui::ScrollArea::horizontal().show(ui, |ui| {
        egui::Grid::new("matrix").striped(true).min_row_height(16.0).show(ui, |ui| {
            for (column, heading) in matrix.headings.iter().enumerate().take(32) {
                ui.label(RichText::new(heading).small().color(if column == 0 {
                    palette(ui).weak
                } else {
                    colour(column)
                }));
            }
            for row in matrix.rows.iter().take(256) {
                ui.end_row();
                row.iter().take(32).for_each(|&cell| _ = ui.small(display::number(cell)));
            }
        });
    });
}

/// IIM's rasterised caption: 460 columns of 128 bits, each from the bottom up, lowest bit first.
pub(super) fn raster_caption(ui: &mut Ui, bytes: &[u8]) {
    const SIZE: [usize; 2] = [460, 128];
    let scale = (ui.available_width() / SIZE[0] as f32).min(1.0);
    let rect = canvas(ui, vec2(SIZE[0] as f32, SIZE[1] as f32) * scale, "The caption as a picture", Color32::WHITE);
    let mut mesh = Mesh::default();
    for bit in (0..SIZE[0] * SIZE[1]).filter(|bit| bytes.get(bit / 8).is_some_and(|byte| byte >> (bit % 8) & 1 == 1)) {
        let corner = rect.min + scale * vec2((bit / SIZE[1]) as f32, (SIZE[1] - 1 - bit % SIZE[1]) as f32);
        mesh.add_colored_rect(Rect::from_min_size(corner, vec2(scale, scale)), Color32::BLACK);
    }
    ui.painter().add(mesh);
}
