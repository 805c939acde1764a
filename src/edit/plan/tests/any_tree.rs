//! Any edit of any tree of IFDs reads back, leaves the rest intact, and can be undone.

use crate::container::build::{Item, NewIfd, build_version};
use crate::container::{ByteOrder, Entry, Kind, Source, Splice, Tiff, Value, id};
use crate::edit::FrameEdit;
use crate::edit::plan::tests::plan;
use crate::metadata::Field;
use crate::testing::fixtures::{
    ORDERS, bytes, check_property, edited, exif_ifd, exif_segment, gps_ifd, jpeg_with, opaque, open, rgb, set, tiff,
};
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::sample::select;
use std::collections::BTreeMap;

/// No table has tags from here on.
const FIRST_UNKNOWN: u16 = 60_000;
/// An unknown tag whose numbers are offsets.
const HIDDEN_OFFSETS: u16 = 61_000;
/// Types of every size, and one that no standard has.
const KINDS: &[u16] = &[1, 2, 3, 4, 5, 7, 12, 99];

/// What an IFD holds besides its picture.
#[derive(Clone, Debug)]
struct Tree {
    unknown: BTreeMap<u16, Value>,
    caption: Option<String>,
    has_exif: bool,
    has_gps: bool,
    has_hidden_data: bool,
    children: Vec<Tree>,
}

impl Tree {
    fn ifd(&self) -> NewIfd {
        let mut ifd = rgb();
        for (&tag, value) in &self.unknown {
            ifd = ifd.with(tag, value.clone());
        }
        if let Some(caption) = &self.caption {
            ifd = ifd.with_text(id::IMAGE_DESCRIPTION, &format!("OLD{caption}"));
        }
        if self.has_exif {
            ifd = ifd.with_child(id::EXIF_IFD, exif_ifd().with(id::MAKER_NOTE, opaque(b"maker's own bytes")));
        }
        if self.has_gps {
            ifd = ifd.with_child(id::GPS_IFD, gps_ifd());
        }
        if self.has_hidden_data {
            ifd.0.insert(HIDDEN_OFFSETS, Item::Data(vec![vec![0; 40].into(), b"hidden block".to_vec().into()]));
        }
        if !self.children.is_empty() {
            ifd.0.insert(id::SUB_IFDS, Item::Children(self.children.iter().map(Self::ifd).collect()));
        }
        ifd
    }
}

fn any_value() -> impl Strategy<Value = Value> {
    (select(KINDS), vec(any::<u8>(), 0..5)).prop_map(|(code, seed)| {
        let kind = Kind(code);
        Value::of_bytes(kind, seed.repeat(kind.size().unwrap_or(1)))
    })
}

fn any_tree(depth: u32) -> BoxedStrategy<Tree> {
    let unknown = btree_map(FIRST_UNKNOWN..FIRST_UNKNOWN + 10, any_value(), 0..4);
    let caption = prop::option::of("[a-z]{0,30}");
    let children = if depth == 0 { Just(Vec::new()).boxed() } else { vec(any_tree(depth - 1), 0..3).boxed() };

    (unknown, caption, any::<[bool; 3]>(), children)
        .prop_map(|(unknown, caption, [has_exif, has_gps, has_hidden_data], children)| Tree {
            unknown,
            caption,
            has_exif,
            has_gps,
            has_hidden_data,
            children,
        })
        .boxed()
}

#[derive(Clone, Copy, Debug)]
enum Form {
    Tiff(ByteOrder),
    BigTiff(ByteOrder),
    Jpeg,
}

fn any_form() -> impl Strategy<Value = Form> {
    let order = || select(&ORDERS[..]);
    prop_oneof![order().prop_map(Form::Tiff), order().prop_map(Form::BigTiff), Just(Form::Jpeg)]
}

fn file_of(form: Form, trees: &[Tree]) -> Vec<u8> {
    let chain: Vec<NewIfd> = trees.iter().map(Tree::ifd).collect();
    match form {
        Form::Tiff(order) => tiff(order, &chain),
        Form::BigTiff(order) => bytes(&build_version(order, 43, &chain).unwrap()),
        Form::Jpeg => jpeg_with(&[exif_segment(&chain[..1])]),
    }
}

/// Sets or clears a field, in all frames or in one that the file may not have.
fn any_edit() -> impl Strategy<Value = FrameEdit> {
    // Keyword paths change the keywords too, and have tests of their own.
    let fields: Vec<Field> = Field::all().filter(|&field| field != Field::KeywordPaths).collect();
    let text = prop_oneof![Just(String::new()), "[a-zé東<&][a-zé東<&\" ]{0,40}[a-z]"];
    let frame = prop::option::of(0_usize..3);
    (select(fields), text, frame)
        .prop_map(|(field, text, frame)| FrameEdit { frame, ..set(field, valid_for(field, &text)) })
}

fn valid_for(field: Field, text: &str) -> &str {
    match field {
        _ if text.is_empty() => text,
        Field::Rating => "4",
        Field::Orientation => "6",
        Field::Taken => "2011-12-13 14:15:16",
        Field::Gps => "-33.5, 18.25, 12",
        _ => text,
    }
}

/// An entry that no edit of a field concerns.
#[derive(Debug, PartialEq)]
struct Untouchable {
    tag: u16,
    /// Its value, or where that is. None for the list of strips, which may move.
    slot: Option<[u8; 8]>,
    /// Its value, or the start of what its offsets lead to.
    content: Vec<u8>,
}

fn untouchables(file: &[u8]) -> Vec<Untouchable> {
    let photo = open(file);
    let tiff = photo.tiff().unwrap();
    let mut found = Vec::new();
    for entry in tiff.ifds.iter().flat_map(|ifd| &ifd.entries) {
        if entry.tag >= FIRST_UNKNOWN || matches!(entry.tag, id::MAKER_NOTE | id::STRIP_OFFSETS) {
            let slot = if entry.tag == id::STRIP_OFFSETS { None } else { Some(entry.slot) };
            found.push(Untouchable { tag: entry.tag, slot, content: content_of(tiff, entry) });
        }
    }
    found
}

fn content_of(tiff: &Tiff, entry: &Entry) -> Vec<u8> {
    let Some(value) = tiff.value(entry) else { return Vec::new() };
    if matches!(entry.tag, HIDDEN_OFFSETS | id::STRIP_OFFSETS) {
        return value.uints().into_iter().flat_map(|at| tiff.source.peek(at, 12).into_owned()).collect();
    }
    value.bytes
}

fn assert_reads_back(before: &[u8], edits: &[FrameEdit], after: &[u8]) {
    let old = open(before);
    for (index, frame) in open(after).frames.iter().enumerate() {
        for field in Field::all() {
            let mut wanted = old.frames[index].fields.get(field).to_vec();
            for edit in edits.iter().filter(|edit| edit.applies_to(index)) {
                wanted = edit.edit.outcome(field, &wanted).unwrap_or(wanted);
            }
            assert_eq!(frame.fields.get(field), wanted, "{field:?} of frame {index}");
        }
    }
}

fn assert_can_be_undone(before: &[u8], edits: &[FrameEdit], after: &[u8]) {
    let splices = plan(before, edits).transactions.pop().map(|transaction| transaction.splices).unwrap_or_default();
    assert_eq!(bytes(&Source::from(after.to_vec()).spliced(&Splice::invert(&splices))), before);
}

#[test]
fn any_edit_of_any_tree_reads_back_and_leaves_the_rest_intact() {
    let saves = vec(vec(any_edit(), 1..4), 1..4);
    check_property(200, (any_form(), vec(any_tree(2), 1..4), saves), |(form, trees, saves)| {
        let mut file = file_of(form, &trees);
        let original = untouchables(&file);
        let frames = open(&file).frames.len();

        for mut edits in saves {
            for edit in &mut edits {
                edit.frame = edit.frame.map(|frame| frame % frames);
            }
            let saved = edited(&file, &edits);
            assert_reads_back(&file, &edits, &saved);
            assert_eq!(untouchables(&saved), original);
            assert_can_be_undone(&file, &edits, &saved);
            file = saved;
        }
    });
}
