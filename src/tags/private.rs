//! Private tags that are common enough to name: Windows, GeoTIFF, Photoshop and printers.

use crate::tags::row::*;

#[rustfmt::skip]
pub(super) const TAGS: &[TagDef] = &[
    tag(0x000B, "ProcessingSoftware", ASCII, ANY, "The program that last processed the picture"),
    tag(0x4746, "Rating", SHORT, 1, "Windows' copy of the star rating").within(0.0, 5.0),
    tag(0x4749, "RatingPercent", SHORT, 1, "Windows' rating out of 100").within(0.0, 100.0),
    tag(0x80A4, "WangAnnotation", BYTES, ANY, "Notes drawn on a scanned page").block(),
    tag(0x830E, "ModelPixelScale", DOUBLE, 3, "GeoTIFF: the ground size of a pixel").layout(),
    tag(0x8482, "ModelTiepoint", DOUBLE, ANY, "GeoTIFF: pixels tied to map positions").layout(),
    tag(0x85D8, "ModelTransformation", DOUBLE, 16, "GeoTIFF: the matrix from pixels to the map").layout(),
    tag(0x87AF, "GeoKeyDirectory", SHORT, ANY, "GeoTIFF: the map's coordinate system").layout(),
    tag(0x87B0, "GeoDoubleParams", DOUBLE, ANY, "GeoTIFF: numbers for the coordinate system").layout(),
    tag(0x87B1, "GeoAsciiParams", ASCII, ANY, "GeoTIFF: names for the coordinate system").layout(),
    tag(0x935C, "ImageSourceData", DATA, ANY, "Photoshop's layers").block(),
    tag(0x9C9B, "XPTitle", BYTE, ANY, "Windows' copy of the caption").show(Show::Wide),
    tag(0x9C9C, "XPComment", BYTE, ANY, "A comment typed in Windows").show(Show::Wide),
    tag(0x9C9D, "XPAuthor", BYTE, ANY, "Windows' copy of the creator").show(Show::Wide),
    tag(0x9C9E, "XPKeywords", BYTE, ANY, "Windows' copy of the keywords").show(Show::Wide),
    tag(0x9C9F, "XPSubject", BYTE, ANY, "A subject typed in Windows").show(Show::Wide),
    tag(0xA480, "GDALMetadata", ASCII, ANY, "GDAL's notes on a map").layout(),
    tag(0xA481, "GDALNoData", ASCII, ANY, "The sample that stands for no measurement").layout(),
    tag(0xC4A5, "PrintIM", DATA, ANY, "Settings for Print Image Matching printers").block(),
    tag(0xEA1C, "Padding", DATA, ANY, "Space that Windows keeps for later edits").block(),
    tag(0xEA1D, "OffsetSchema", VARIES, 1, "How far Windows has moved the maker note").layout(),
];
