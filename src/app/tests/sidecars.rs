//! Files that a save would harm are offered a sidecar.

use crate::app::tests::window::Window;
use crate::container::ByteOrder;
use crate::metadata::Field;
use crate::testing::fixtures::*;
use eframe::egui::Key;

fn signed_tiff() -> Vec<u8> {
    tiff(ByteOrder::Big, &[rgb().with(52545, opaque(b"a manifest store"))])
}

fn cut_jpeg() -> Vec<u8> {
    let whole = scene(400, 300, 9).to_jpeg(95).unwrap();
    whole[..whole.len() / 2].to_vec()
}

fn caption_and_save(window: &mut Window) {
    window.fill("Caption", "New words");
    window.ctrl(Key::S);
}

#[test]
fn credentials_are_shown_and_a_sidecar_leaves_them_valid() {
    let mut window = Window::on(&[("a.tif", signed_tiff())]);
    window.see("Cutline has not verified them");
    caption_and_save(&mut window);
    window.click("Use a sidecar");
    window.see("Saved the edits in a sidecar");

    assert_eq!(window.file("a.tif"), signed_tiff());
    assert!(contains(&window.file("a.tif.xmp"), "New words"));
}

#[test]
fn a_signed_file_is_saved_with_consent() {
    let mut window = Window::on(&[("a.tif", signed_tiff())]);
    caption_and_save(&mut window);
    window.click("Save anyway");
    window.see("Saved a.tif");
    assert_eq!(field(&window.file("a.tif"), 0, Field::Caption), "New words");
}

#[test]
fn a_file_that_is_cut_short_is_offered_a_sidecar() {
    let mut window = Window::on(&[("a.jpg", cut_jpeg())]);
    caption_and_save(&mut window);
    window.see("ends before its picture does");
    window.click("Use a sidecar");
    window.see("Saved the edits in a sidecar");
    assert_eq!(window.file("a.jpg"), cut_jpeg());
}
