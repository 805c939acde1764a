//! A HEIC as a phone writes it: 12 MP in a grid of 512 px tiles, with a thumbnail. Cutline has no HEVC encoder, so
//! libheif's codes one tile and the thumbnail, and the file is put together here (ISO 23008-12, 6.6.2.3).

use crate::app::bench::Outcome;
use crate::container::Source;
use crate::container::boxes::{FourCc, Run, framed, framed_with_version};
use crate::decode::Bitmap;
use std::fs::File;
use std::path::Path;
use std::process::Command;

pub(super) const ENCODER: &str = "heif-enc";
pub(super) const TILE_SIDE: u32 = 512;
pub(super) const THUMBNAIL_SIZE: [u32; 2] = [320, 240];
const SIZE: [u32; 2] = [4032, 3024];
const QUALITY: &str = "50";

const GRID_ID: u16 = 1;
const THUMBNAIL_ID: u16 = 2;
const FIRST_TILE_ID: u16 = 3;

struct Coded {
    configuration: Vec<u8>,
    data: Vec<u8>,
}

struct Item<'a> {
    kind: &'a FourCc,
    data: &'a [u8],
    /// Places in the list of properties, from 1.
    properties: &'a [u8],
}

pub(super) fn has_encoder() -> bool {
    Command::new(ENCODER).arg("--help").output().is_ok()
}

pub(super) fn tiled(tile: &Bitmap, thumbnail: &Bitmap, folder: &Path) -> Outcome<Vec<u8>> {
    let tile = encode(tile, folder)?;
    let thumbnail = encode(thumbnail, folder)?;
    let [columns, rows] = SIZE.map(|side| side.div_ceil(TILE_SIDE) as u8);
    let grid = [&[0, 1, rows - 1, columns - 1], SIZE.map(u32::to_be_bytes).as_flattened()].concat();

    let properties = [
        extents(SIZE),
        framed(b"hvcC", &thumbnail.configuration),
        extents(THUMBNAIL_SIZE),
        framed(b"hvcC", &tile.configuration),
        extents([TILE_SIDE; 2]),
    ];
    let mut items = vec![
        Item { kind: b"grid", data: &grid, properties: &[1] },
        Item { kind: b"hvc1", data: &thumbnail.data, properties: &[2, 3] },
    ];
    for _ in 0..columns * rows {
        items.push(Item { kind: b"hvc1", data: &tile.data, properties: &[4, 5] });
    }

    let ftyp = framed(b"ftyp", b"heic\0\0\0\0mif1heic");
    let data: Vec<u8> = items.iter().flat_map(|item| item.data).copied().collect();
    let meta = meta(&items, &properties.concat(), ftyp.len() + 8);
    let mdat = framed(b"mdat", &data);
    Ok([ftyp, mdat, meta].concat())
}

fn encode(picture: &Bitmap, folder: &Path) -> Outcome<Coded> {
    let png = folder.join("part.png");
    let heic = folder.join("part.heic");
    picture.write_png(&mut File::create(&png)?)?;
    let output = Command::new(ENCODER).args(["-q", QUALITY, "-o"]).arg(&heic).arg(&png).output()?;
    if !output.status.success() {
        return Err(format!("{ENCODER} failed: {}", String::from_utf8_lossy(&output.stderr)).into());
    }

    let file = Source::from(std::fs::read(heic)?);
    let find = |run: &Run, kind: &FourCc| run.find(kind).ok_or("the encoder's file is not laid out as expected");
    let top = Run::of_file(&file)?;
    let in_meta = find(&top, b"meta")?.children(&file, 4)?;
    let in_iprp = find(&in_meta, b"iprp")?.children(&file, 0)?;
    let properties = find(&in_iprp, b"ipco")?.children(&file, 0)?;
    let configuration = find(&properties, b"hvcC")?.body(&file).all()?.into_owned();
    let data = find(&top, b"mdat")?.body(&file).all()?.into_owned();
    Ok(Coded { configuration, data })
}

fn extents(size: [u32; 2]) -> Vec<u8> {
    framed_with_version(b"ispe", 0, size.map(u32::to_be_bytes).as_flattened())
}

/// The items' data follow each other from `data_at` on.
fn meta(items: &[Item], properties: &[u8], mut data_at: usize) -> Vec<u8> {
    let count = items.len() as u16;
    let mut infos = count.to_be_bytes().to_vec();
    let mut locations = [[0x44, 0], count.to_be_bytes()].concat();
    let mut associations = u32::from(count).to_be_bytes().to_vec();
    for (id, item) in (GRID_ID..).zip(items) {
        let is_hidden = id >= FIRST_TILE_ID;
        let id = id.to_be_bytes();
        infos.extend(framed(b"infe", &[&[2, 0, 0, u8::from(is_hidden)][..], &id, &[0, 0], item.kind, &[0]].concat()));
        locations.extend([id, [0, 0], [0, 1]].as_flattened());
        locations.extend([data_at as u32, item.data.len() as u32].map(u32::to_be_bytes).as_flattened());
        associations.extend([&id[..], &[item.properties.len() as u8], item.properties].concat());
        data_at += item.data.len();
    }

    let tiles = reference(b"dimg", GRID_ID, &Vec::from_iter(FIRST_TILE_ID..=count));
    let children = [
        framed_with_version(b"hdlr", 0, &[&[0; 4][..], b"pict", &[0; 13]].concat()),
        framed_with_version(b"pitm", 0, &GRID_ID.to_be_bytes()),
        framed_with_version(b"iinf", 0, &infos),
        framed_with_version(b"iloc", 0, &locations),
        framed_with_version(b"iref", 0, &[tiles, reference(b"thmb", THUMBNAIL_ID, &[GRID_ID])].concat()),
        framed(b"iprp", &[framed(b"ipco", properties), framed_with_version(b"ipma", 0, &associations)].concat()),
    ];
    framed_with_version(b"meta", 0, &children.concat())
}

fn reference(kind: &FourCc, from: u16, to: &[u16]) -> Vec<u8> {
    let words = [&[from, to.len() as u16], to].concat();
    framed(kind, &Vec::from_iter(words.into_iter().flat_map(u16::to_be_bytes)))
}
