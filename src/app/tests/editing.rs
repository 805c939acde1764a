//! Editing fields and tags, one photo or many.

use crate::app::state::action::TagAction;
use crate::app::state::command::Command;
use crate::app::state::tags::TagName;
use crate::app::tests::window::{Window, captioned};
use crate::container::{ByteOrder, id};
use crate::metadata::Field;
use crate::testing::fixtures::*;
use eframe::egui::Key;

#[test]
fn open_step_edit_undo_redo_and_save() {
    let mut window = Window::on(&[("burst.tif", burst(3))]);
    window.press(Key::ArrowRight);
    assert_eq!(window.state().title(), "burst.tif (2/3) — Cutline");
    window.wait("the picture", Window::shows_picture);
    window.fill("Caption", "Мяч в воздухе");
    window.ctrl(Key::Z);
    assert_eq!(window.state().drafts.count(), 0);
    window.command(Command::Redo);
    window.ctrl(Key::S);
    window.saved();
    let captions = [0, 1, 2].map(|frame| field(&window.file("burst.tif"), frame, Field::Caption));
    assert_eq!(captions, ["Original caption 1", "Мяч в воздухе", "Original caption 3"]);

    window.ctrl(Key::B);
    window.fill("Copyright", "© The desk");
    window.ctrl(Key::S);
    window.saved();
    assert_eq!([0, 1, 2].map(|frame| field(&window.file("burst.tif"), frame, Field::Copyright)), ["© The desk"; 3]);
}

#[test]
fn a_batch_changes_only_what_was_touched_and_reverts_as_one() {
    let files = [
        ("a.jpg", captioned("One", "sea; old")),
        ("b.jpg", captioned("Two", "old")),
        ("c.jpg", captioned("Three", "")),
    ];
    let mut window = Window::on(&files);
    window.press(Key::G);
    window.ctrl(Key::A);
    window.press(Key::Num4);
    window.click("Remove old");
    window.fill("Keywords", "gull;");
    window.ctrl(Key::S);
    window.saved();
    let read = |name: &str| {
        [Field::Caption, Field::Keywords, Field::Rating].map(|wanted| field(&window.file(name), 0, wanted)).join("|")
    };
    assert_eq!(["a.jpg", "b.jpg", "c.jpg"].map(read), ["One|sea; gull|4", "Two|gull|4", "Three|gull|4"]);

    window.ctrl(Key::Num3);
    window.click("Revert its whole batch (3)");
    window.click("Revert");
    window.wait("the revert", |window| files.iter().all(|(name, bytes)| window.file(name) == *bytes));
}

#[test]
fn a_batch_goes_on_past_a_bad_file_and_names_it() {
    let mut window = Window::on(&[("a.jpg", plain_jpeg()), ("b.tif", nsk()), ("c.jpg", plain_jpeg())]);
    window.ctrl(Key::A);
    window.fill("Caption", "한국");
    window.ctrl(Key::S);
    window.see("JIS X 0208");
    assert_eq!(
        ["a.jpg", "b.tif", "c.jpg"].map(|name| field(&window.file(name), 0, Field::Caption)),
        ["한국", "東京の朝", "한국"]
    );
}

#[test]
fn a_template_is_previewed_kept_and_applied() {
    let mut window = Window::on(&[("a.jpg", exif_jpeg(camera()))]);
    window.ctrl(Key::T);
    window.fill("Text 1", "© {year}, {filename}");
    window.see("© 2000, a.jpg");
    window.fill("Template name", "Desk");
    window.click("Keep template");
    window.wait("the template", |window| window.home.path().join("data/templates/Desk.json").exists());
    window.click("Apply to 1 photo");
    window.ctrl(Key::R);
    window.see("After saving");
    window.click("Save");
    window.saved();
    assert_eq!(field(&window.file("a.jpg"), 0, Field::Copyright), "© 2000, a.jpg");
}

#[test]
fn one_click_settles_copies_that_disagree() {
    let segments = [
        exif_segment(&[camera().with_text(id::IMAGE_DESCRIPTION, "One")]),
        xmp_segment(&packet("", &alt("dc:description", "Two"))),
    ];
    let mut window = Window::on(&[("a.jpg", jpeg_with(&segments))]);
    window.click("XMP: Two");
    window.ctrl(Key::S);
    window.saved();
    assert_eq!(shown(&window.file("a.jpg"), "ImageDescription"), ["Two"]);
}

#[test]
fn the_tag_editor_checks_values_locks_structure_and_guards_unknown_tags() {
    let mut window = Window::on(&[(
        "a.tif",
        tiff(ByteOrder::Big, &[ep_frame(0).with_short(id::ISO, 100).with_text(0xFDE8, "vendor")]),
    )]);
    window.ctrl(Key::Num2);
    window.see("ImageWidth");
    let reveal = |window: &mut Window, tag: u16| window.send(TagAction::Reveal(TagName::by_id("IFD0", tag)));
    reveal(&mut window, id::IMAGE_WIDTH);
    window.see("Locked: ");
    reveal(&mut window, id::ISO);
    window.fill("Tag value", "fast");
    window.see("65535");
    window.fill("Tag value", "800");
    reveal(&mut window, 0xFDE8);
    window.click("Remove");
    window.is_cancelled_by_default("Remove unknown tags?", "a.tif");
    window.click("Remove and save");
    window.saved();
    assert!(shown(&window.file("a.tif"), "ISOSpeedRatings") == ["800"] && !contains(&window.file("a.tif"), "vendor"));
}
