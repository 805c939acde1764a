//! The Exif IFD of Exif 2.1 to 3.0, and its Interoperability IFD.

use crate::tags::row::*;

#[rustfmt::skip]
pub(super) const PROGRAM: Choices = &[
    (0, "Not defined"), (1, "Manual"), (2, "Program"), (3, "Aperture priority"), (4, "Shutter priority"),
    (5, "Creative, for depth of field"), (6, "Action, for a fast shutter"), (7, "Portrait"), (8, "Landscape"),
];
#[rustfmt::skip]
pub(super) const LIGHT: Choices = &[
    (0, "Unknown"), (1, "Daylight"), (2, "Fluorescent"), (3, "Tungsten"), (4, "Flash"), (9, "Fine weather"),
    (10, "Cloudy"), (11, "Shade"), (12, "Daylight fluorescent"), (13, "Day white fluorescent"),
    (14, "Cool white fluorescent"), (15, "White fluorescent"), (16, "Warm white fluorescent"),
    (17, "Standard light A"), (18, "Standard light B"), (19, "Standard light C"), (20, "D55"), (21, "D65"), (22, "D75"),
    (23, "D50"), (24, "ISO studio tungsten"), (255, "Other"),
];
/// In TIFF/EP and Exif 2.1, flash is 10. Writers of both borrow the codes that Exif added later.
#[rustfmt::skip]
pub(super) const OLD_LIGHT: Choices = &[
    (0, "Unknown"), (1, "Daylight"), (2, "Fluorescent"), (3, "Tungsten"), (10, "Flash"), (17, "Standard light A"),
    (18, "Standard light B"), (19, "Standard light C"), (20, "D55"), (21, "D65"), (22, "D75"), (255, "Other"),
    (4, "Flash, as Exif 2.2 has it"), (9, "Fine weather"), (11, "Shade"), (12, "Daylight fluorescent"),
    (13, "Day white fluorescent"), (14, "Cool white fluorescent"), (15, "White fluorescent"),
    (16, "Warm white fluorescent"), (23, "D50"), (24, "ISO studio tungsten"),
];
#[rustfmt::skip]
const METERING: Choices = &[
    (0, "Unknown"), (1, "Average"), (2, "Centre-weighted average"), (3, "Spot"), (4, "Multi-spot"), (5, "Pattern"),
    (6, "Partial"), (255, "Other"),
];
#[rustfmt::skip]
const SENSING: Choices = &[
    (1, "Not defined"), (2, "One-chip colour area sensor"), (3, "Two-chip colour area sensor"),
    (4, "Three-chip colour area sensor"), (5, "Colour sequential area sensor"), (7, "Trilinear sensor"),
    (8, "Colour sequential linear sensor"),
];
#[rustfmt::skip]
const SENSITIVITY: Choices = &[
    (0, "Unknown"), (1, "Standard output sensitivity"), (2, "Recommended exposure index"), (3, "ISO speed"),
    (4, "Standard output and exposure index"), (5, "Standard output and ISO speed"),
    (6, "Exposure index and ISO speed"), (7, "All three"),
];
const SOFT_HARD: Choices = &[(0, "Normal"), (1, "Soft"), (2, "Hard")];

#[rustfmt::skip]
pub(super) const TAGS: &[TagDef] = &[
    tag(0x829A, "ExposureTime", RATIO, 1, "How long the shutter was open").range(fmt::seconds),
    tag(0x829D, "FNumber", RATIO, 1, "The aperture").range(fmt::f_number),
    tag(0x8822, "ExposureProgram", SHORT, 1, "How the camera chose the exposure").of(PROGRAM),
    tag(0x8824, "SpectralSensitivity", ASCII, ANY, "How each channel responds to each wavelength"),
    tag(0x8827, "ISOSpeedRatings", SHORT, ANY, "The ISO sensitivity; PhotographicSensitivity since Exif 2.3"),
    tag(0x8828, "OECF", DATA, ANY, "A table of output levels against exposure").show(Show::Matrix).block(),
    tag(0x8830, "SensitivityType", SHORT, 1, "Which measure the ISO number is").of(SENSITIVITY),
    tag(0x8831, "StandardOutputSensitivity", LONG, 1, "Sensitivity by the standard output method"),
    tag(0x8832, "RecommendedExposureIndex", LONG, 1, "The exposure index that the maker recommends"),
    tag(0x8833, "ISOSpeed", LONG, 1, "The ISO speed proper"),
    tag(0x8834, "ISOSpeedLatitudeyyy", LONG, 1, "The low end of the speed latitude"),
    tag(0x8835, "ISOSpeedLatitudezzz", LONG, 1, "The high end of the speed latitude"),
    tag(0x9000, "ExifVersion", DATA, 4, "The version of Exif that the file follows").version(),
    tag(0x9003, "DateTimeOriginal", ASCII, 20, "When the picture was taken").show(Show::DateTime),
    tag(0x9004, "DateTimeDigitized", ASCII, 20, "When the picture became digital").show(Show::DateTime),
    tag(0x9010, "OffsetTime", ASCII, 7, "The time zone of DateTime, as +01:00").with(fmt::utc_offset).means(Sense::Zone),
    tag(0x9011, "OffsetTimeOriginal", ASCII, 7, "The time zone of DateTimeOriginal, as +01:00").with(fmt::utc_offset).means(Sense::Zone),
    tag(0x9012, "OffsetTimeDigitized", ASCII, 7, "The time zone of DateTimeDigitized, as +01:00").with(fmt::utc_offset).means(Sense::Zone),
    tag(0x9101, "ComponentsConfiguration", DATA, 4, "The order of the compressed channels").with(fmt::components).layout(),
    tag(0x9102, "CompressedBitsPerPixel", RATIO, 1, "Average stored bits for each pixel"),
    tag(0x9201, "ShutterSpeedValue", SRATIO, 1, "The exposure time in APEX stops").range(fmt::apex_time),
    tag(0x9202, "ApertureValue", RATIO, 1, "The aperture in APEX stops").range(fmt::apex_aperture).within(0.0, 99.99),
    tag(0x9203, "BrightnessValue", SRATIO, 1, "The metered brightness in APEX stops").range(fmt::stops).within(-99.99, 99.99),
    tag(0x9204, "ExposureBiasValue", SRATIO, 1, "Exposure compensation").range(fmt::stops).within(-99.99, 99.99),
    tag(0x9205, "MaxApertureValue", RATIO, 1, "The lens's widest aperture in APEX stops").range(fmt::apex_aperture).within(0.0, 99.99),
    tag(0x9206, "SubjectDistance", RATIO, 1, "The focus distance").range(fmt::distance).or(Beyond::Infinity),
    tag(0x9207, "MeteringMode", SHORT, 1, "Which part of the scene was metered").of(METERING),
    tag(0x9208, "LightSource", SHORT, 1, "The kind of light").of(LIGHT),
    tag(0x9209, "Flash", SHORT, 1, "Whether the flash fired, its mode, its return and red-eye reduction").with(fmt::flash).within(0.0, 127.0),
    tag(0x920A, "FocalLength", RATIO, 1, "The lens's focal length").range(fmt::millimetres),
    tag(0x9214, "SubjectArea", SHORT, 2, "The subject as a point, a circle or a rectangle").up_to(4).with(fmt::subject_area),
    tag(0x927C, "MakerNote", DATA, ANY, "The camera maker's own data; its tags are listed under MakerNote").makers(),
    tag(0x9286, "UserComment", DATA, ANY, "A free comment in one of several encodings").show(Show::Comment),
    tag(0x9290, "SubSecTime", ASCII, ANY, "The fraction of a second of DateTime").with(fmt::subseconds),
    tag(0x9291, "SubSecTimeOriginal", ASCII, ANY, "The fraction of a second of DateTimeOriginal").with(fmt::subseconds),
    tag(0x9292, "SubSecTimeDigitized", ASCII, ANY, "The fraction of a second of DateTimeDigitized").with(fmt::subseconds),
    tag(0x9400, "Temperature", SRATIO, 1, "The temperature around the camera").unit("°C"),
    tag(0x9401, "Humidity", RATIO, 1, "The humidity around the camera").unit("%").within(0.0, 100.0),
    tag(0x9402, "Pressure", RATIO, 1, "The air or water pressure").unit("hPa"),
    tag(0x9403, "WaterDepth", SRATIO, 1, "Depth under water; negative above it").unit("m"),
    tag(0x9404, "Acceleration", RATIO, 1, "The camera's acceleration").unit("mGal"),
    tag(0x9405, "CameraElevationAngle", SRATIO, 1, "How far the camera pointed up or down").unit("°").within(-180.0, 180.0),
    tag(0xA000, "FlashpixVersion", DATA, 4, "The version of Flashpix that the file can convert to").version(),
    tag(0xA001, "ColorSpace", SHORT, 1, "Whether the colours are sRGB").of(&[(1, "sRGB"), (2, "Adobe RGB"), (0xFFFF, "Uncalibrated")]),
    tag(0xA002, "PixelXDimension", INT, 1, "Width of the meaningful part of the picture").unit("px"),
    tag(0xA003, "PixelYDimension", INT, 1, "Height of the meaningful part of the picture").unit("px"),
    tag(0xA004, "RelatedSoundFile", ASCII, 13, "The 8.3 name of a sound file that goes with the picture"),
    tag(0xA005, "InteroperabilityIFD", POINTER, 1, "Where the Interoperability tags are").layout(),
    tag(0xA20B, "FlashEnergy", RATIO, 1, "The flash's output").range(fmt::flash_energy),
    tag(0xA20C, "SpatialFrequencyResponse", DATA, ANY, "A table of contrast against fineness of detail").show(Show::Matrix).block(),
    tag(0xA20E, "FocalPlaneXResolution", RATIO, 1, "Sensor pixels to the unit, across"),
    tag(0xA20F, "FocalPlaneYResolution", RATIO, 1, "Sensor pixels to the unit, down"),
    tag(0xA210, "FocalPlaneResolutionUnit", SHORT, 1, "The unit of the sensor's resolution").of(&[(1, "None"), (2, "Inch"), (3, "Centimetre"), (4, "Millimetre"), (5, "Micrometre")]),
    tag(0xA214, "SubjectLocation", SHORT, 2, "The centre of the subject").with(fmt::subject_area),
    tag(0xA215, "ExposureIndex", RATIO, 1, "The speed that the meter was set to"),
    tag(0xA217, "SensingMethod", SHORT, 1, "The kind of sensor").of(SENSING),
    tag(0xA300, "FileSource", DATA, 1, "The kind of device that made the picture").of(&[(0, "Other"), (1, "Film scanner"), (2, "Print scanner"), (3, "Digital camera")]),
    tag(0xA301, "SceneType", DATA, 1, "Whether the scene was photographed directly").of(&[(1, "Directly photographed")]),
    tag(0xA302, "CFAPattern", DATA, ANY, "The size and colours of one repeat of the sensor's filters").with(fmt::sized_filters).block(),
    tag(0xA401, "CustomRendered", SHORT, 1, "Whether the camera applied special processing").of(&[(0, "Normal"), (1, "Custom")]),
    tag(0xA402, "ExposureMode", SHORT, 1, "Who set the exposure").of(&[(0, "Auto"), (1, "Manual"), (2, "Auto bracket")]),
    tag(0xA403, "WhiteBalance", SHORT, 1, "Who set the white balance").of(&[(0, "Auto"), (1, "Manual")]),
    tag(0xA404, "DigitalZoomRatio", RATIO, 1, "Digital zoom; 0 is none").unit("×"),
    tag(0xA405, "FocalLengthIn35mmFilm", SHORT, 1, "The focal length with the same view on 35 mm film").range(fmt::millimetres),
    tag(0xA406, "SceneCaptureType", SHORT, 1, "The scene mode").of(&[(0, "Standard"), (1, "Landscape"), (2, "Portrait"), (3, "Night")]),
    tag(0xA407, "GainControl", SHORT, 1, "How far the signal was amplified").of(&[(0, "None"), (1, "Low gain up"), (2, "High gain up"), (3, "Low gain down"), (4, "High gain down")]),
    tag(0xA408, "Contrast", SHORT, 1, "The camera's contrast setting").of(SOFT_HARD),
    tag(0xA409, "Saturation", SHORT, 1, "The camera's saturation setting").of(&[(0, "Normal"), (1, "Low"), (2, "High")]),
    tag(0xA40A, "Sharpness", SHORT, 1, "The camera's sharpening setting").of(SOFT_HARD),
    tag(0xA40B, "DeviceSettingDescription", DATA, ANY, "The camera's settings, in its own words").block(),
    tag(0xA40C, "SubjectDistanceRange", SHORT, 1, "Roughly how far away the subject was").of(&[(0, "Unknown"), (1, "Macro"), (2, "Close"), (3, "Distant")]),
    tag(0xA420, "ImageUniqueID", ASCII, 33, "An identifier of 32 hexadecimal digits"),
    tag(0xA430, "CameraOwnerName", TEXT, ANY, "Who owns the camera"),
    tag(0xA431, "BodySerialNumber", ASCII, ANY, "The camera's serial number"),
    tag(0xA432, "LensSpecification", RATIO, 4, "The lens's focal range and its widest aperture at each end").with(fmt::lens).or(Beyond::Unknowns),
    tag(0xA433, "LensMake", TEXT, ANY, "Who made the lens"),
    tag(0xA434, "LensModel", TEXT, ANY, "The model of lens"),
    tag(0xA435, "LensSerialNumber", ASCII, ANY, "The lens's serial number"),
    tag(0xA436, "ImageTitle", TEXT, ANY, "The picture's title"),
    tag(0xA437, "Photographer", TEXT, ANY, "Who took the picture"),
    tag(0xA438, "ImageEditor", TEXT, ANY, "Who edited the picture"),
    tag(0xA439, "CameraFirmware", TEXT, ANY, "The camera's firmware"),
    tag(0xA43A, "RAWDevelopingSoftware", TEXT, ANY, "The program that developed the raw data"),
    tag(0xA43B, "ImageEditingSoftware", TEXT, ANY, "The program that edited the picture"),
    tag(0xA43C, "MetadataEditingSoftware", TEXT, ANY, "The program that edited the metadata"),
    tag(0xA460, "CompositeImage", SHORT, 1, "Whether several shots were combined").of(&[(0, "Unknown"), (1, "No"), (2, "Yes"), (3, "Yes, while shooting")]),
    tag(0xA461, "SourceImageNumberOfCompositeImage", SHORT, 2, "Shots taken for a composite, and shots used"),
    tag(0xA462, "SourceExposureTimesOfCompositeImage", DATA, ANY, "The exposure times of a composite's shots").block(),
    tag(0xA500, "Gamma", RATIO, 1, "The exponent of the tone curve"),
];

pub(super) const BEFORE_2_2: &[TagDef] = &[tag(0x9208, "LightSource", SHORT, 1, "The kind of light").of(OLD_LIGHT)];

#[rustfmt::skip]
pub(super) const INTEROP: &[TagDef] = &[
    tag(0x0001, "InteroperabilityIndex", ASCII, 4, "Which DCF rules the file follows").show(Show::Letter(&[("R98", "R98, DCF basic (sRGB)"), ("R03", "R03, DCF option (Adobe RGB)"), ("THM", "THM, DCF thumbnail")])),
    tag(0x0002, "InteroperabilityVersion", DATA, 4, "The version of those rules").version(),
    tag(0x1000, "RelatedImageFileFormat", ASCII, ANY, "The format of the picture that this file goes with"),
    tag(0x1001, "RelatedImageWidth", INT, 1, "That picture's width").unit("px"),
    tag(0x1002, "RelatedImageLength", INT, 1, "That picture's height").unit("px"),
];
