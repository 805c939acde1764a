//! Embedded thumbnails that no longer match their pictures.

use crate::app::state::file::Shot;
use crate::app::tests::window::Window;
use crate::app::ui::cache::Slot;
use crate::testing::fixtures::{camera, exif_segment, jpeg_with, plain_jpeg, thumbnail_ifd};

fn rendition_in_filmstrip(window: &Window) -> Option<usize> {
    let version = window.state().folder.version(Shot::first(1));
    let entry = window.ui.state().interface.pictures.cache.peek(&version, Slot::Thumbnail)?;
    Some(entry.picture()?.rendition)
}

#[test]
fn an_embedded_thumbnail_gives_way_to_the_picture_itself() {
    let file = jpeg_with(&[exif_segment(&[camera(), thumbnail_ifd(plain_jpeg())])]);
    let mut window = Window::on(&[("a.jpg", plain_jpeg()), ("b.jpg", file)]);
    window.wait("a thumbnail of the main picture", |window| rendition_in_filmstrip(window) == Some(0));
}
