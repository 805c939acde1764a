//! What a save says of a field's other languages.

use crate::edit::plan::tests::plan;
use crate::edit::{Edit, FrameEdit};
use crate::metadata::Field::Caption;
use crate::metadata::language::Language;
use crate::testing::fixtures::{edited, plain_jpeg, set};

fn in_german(text: &str) -> FrameEdit {
    FrameEdit::everywhere(Edit::Translate { field: Caption, language: Language::of("de"), values: vec![text.into()] })
}

fn bilingual() -> Vec<u8> {
    edited(&plain_jpeg(), &[set(Caption, "Harbour"), in_german("Hafen")])
}

#[test]
fn a_changed_or_cleared_caption_names_the_translations_that_stay() {
    for caption in ["Beach", ""] {
        assert_eq!(plan(&bilingual(), &[set(Caption, caption)]).notices, ["The caption stays as it was in: de."]);
    }
}

#[test]
fn a_translation_that_changes_with_the_caption_is_not_named() {
    assert!(plan(&bilingual(), &[set(Caption, "Beach"), in_german("Strand")]).notices.is_empty());
}

#[test]
fn a_translation_of_no_caption_says_that_most_programs_show_none() {
    assert!(plan(&plain_jpeg(), &[in_german("Hafen")]).notices.concat().contains("no default caption"));
}
