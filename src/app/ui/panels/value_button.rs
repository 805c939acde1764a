//! One of several values to choose between, with where it comes from.

use crate::app::ui::text::Label;
use crate::app::ui::theme::palette;
use eframe::egui::{self, Align2, FontId, Sense, StrokeKind, Ui, vec2};

/// A button whose text wraps. Tab passes over it, so that the order of the boxes is the same for every photo.
pub(crate) fn show(ui: &mut Ui, origin: &str, origin_width: f32, text: &str) -> bool {
    let padding = ui.spacing().button_padding;
    let shown: String = text.chars().take(240).collect();
    let label = Label::new(shown).lay_out(ui, ui.available_width() - 2.0 * padding.x - origin_width);

    let (rect, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), label.size().y + 2.0 * padding.y), Sense::CLICK);
    response
        .widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, ui.is_enabled(), format!("{origin}: {text}")));

    let look = ui.style().interact(&response);
    let inner = rect.shrink2(padding);
    ui.painter().rect(rect, look.corner_radius, look.weak_bg_fill, look.bg_stroke, StrokeKind::Inside);
    ui.painter().text(inner.left_center(), Align2::LEFT_CENTER, origin, FontId::proportional(12.0), palette(ui).weak);
    label.paint(ui.painter(), inner.with_min_x(inner.min.x + origin_width), Align2::LEFT_CENTER);
    response.clicked()
}
