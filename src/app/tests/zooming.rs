//! What is decoded for a zoomed pane.

use crate::app::state::command::{Command, Zoom};
use crate::app::state::file::Shot;
use crate::app::tests::window::Window;
use crate::app::ui::cache::{Picture, Slot};
use crate::app::workers::tiles::Shape;
use crate::container::ByteOrder;
use crate::testing::fixtures::{raster, tiff};
use eframe::egui::{Rect, pos2};
use std::rc::Rc;

const WIDTH: usize = 4000;
const HEIGHT: usize = 8;

/// Two photos that are much wider than the pane, with the first at 100 %.
fn zoomed() -> Window {
    let file = tiff(ByteOrder::Big, &[raster((WIDTH as u32, HEIGHT as u32), 1, &[8], &[&vec![90; WIDTH * HEIGHT]])]);
    let mut window = Window::on(&[("a.tif", file.clone()), ("b.tif", file)]);
    window.wait("the picture", Window::shows_picture);
    window.command(Command::Zoom(Zoom::ActualSize));
    window
}

fn cached(window: &Window, file: usize, slot: Slot) -> Option<Rc<Picture>> {
    window.ui.state().interface.pictures.cached(&window.state().folder.version(Shot::first(file)), slot)
}

fn awaited(window: &mut Window, file: usize, slot: Slot) -> Rc<Picture> {
    window.wait("finer pixels", |window| cached(window, file, slot).is_some());
    cached(window, file, slot).unwrap()
}

/// Where the view puts a picture in a narrow pane.
fn placed(window: &Window) -> Rect {
    let mut view = window.ui.state().interface.widgets.view;
    let shape = Shape { size: [WIDTH as u32, HEIGHT as u32], aspect: 1.0, orientation: 1 };
    view.place(shape, Rect::from_min_max(pos2(0.0, 0.0), pos2(400.0, 300.0)), 1.0)
}

#[test]
fn a_close_up_holds_little_more_than_what_is_in_view() {
    let close_up = awaited(&mut zoomed(), 0, Slot::CloseUp);
    assert_eq!(close_up.scale, 1.0);
    assert!(close_up.extent().contains(pos2(0.5, 0.5)) && close_up.extent().width() < 0.4);
}

#[test]
fn the_whole_picture_follows_for_panning() {
    let whole = awaited(&mut zoomed(), 0, Slot::Whole);
    assert_eq!((whole.scale, whole.extent()), (1.0, Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0))));
}

#[test]
fn the_same_place_of_the_next_photo_is_decoded_before_the_step() {
    let mut window = zoomed();
    let own = awaited(&mut window, 0, Slot::CloseUp).extent();
    assert_eq!(awaited(&mut window, 1, Slot::CloseUp).extent(), own);
}

#[test]
fn a_step_keeps_the_zoom_and_the_place() {
    let mut window = zoomed();
    let picture = Rect::from_min_max(pos2(0.0, 0.0), pos2(WIDTH as f32, HEIGHT as f32));
    window.ui.state_mut().interface.widgets.view.pan([700.0, 0.0].into(), picture);
    window.settle();
    let before = placed(&window);

    window.command(Command::Next);
    window.wait("the next picture", Window::shows_picture);
    assert_eq!(placed(&window), before);
}
