//! Paths in each of RDF's spellings, languages and regions.

use crate::metadata::xmp::path::Path;
use crate::metadata::xmp::{DC, IPTC_CORE, Property, Shape, Xmp, regions};

const TITLE: Property = Property::alt(DC, "title");
const EMAIL: Property = Property::simple(IPTC_CORE, "CreatorContactInfo/Iptc4xmpCore:CiEmailWork");
const SPELLINGS: [&str; 4] = [
    r#"<a:S rdf:parseType="Resource"><a:Old>kept</a:Old></a:S>"#,
    r#"<a:S><rdf:Description><a:Old>kept</a:Old></rdf:Description></a:S>"#,
    r#"<a:S><rdf:Description a:Old="kept"/></a:S>"#,
    r#"<a:S a:Old="kept"/>"#,
];

fn document(children: &str) -> String {
    format!(
        r#"<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><!-- note -->
           <rdf:Description xmlns:a="urn:a">{children}</rdf:Description></rdf:RDF>"#
    )
}

fn packet(children: &str) -> Xmp {
    Xmp::parse(document(children).as_bytes()).unwrap()
}

fn put(packet: &mut Xmp, path: &str, text: &str) -> crate::error::Result<()> {
    let path = Path::parse(path, &[packet])?;
    packet.put(&path, &[text.into()])
}

fn holding(values: &[(&str, &str)]) -> Xmp {
    let mut packet = Xmp::empty().unwrap();
    for (path, text) in values {
        put(&mut packet, path, text).unwrap();
    }
    packet
}

fn listed(packet: &Xmp) -> Vec<String> {
    packet.rows().iter().map(|row| format!("{}={}", row.name, row.values.join(";"))).collect()
}

#[test]
fn changing_a_member_changes_no_other_text() {
    for spelling in SPELLINGS {
        let mut packet = packet(spelling);
        put(&mut packet, "a:S/a:Old", "new").unwrap();
        assert_eq!(packet.text, document(&spelling.replace("kept", "new")));
    }
}

#[test]
fn a_member_is_added_in_every_spelling() {
    for spelling in SPELLINGS {
        let mut packet = packet(spelling);
        put(&mut packet, "a:S/a:New[de]", "<neu>").unwrap();
        assert_eq!(listed(&packet), ["a:S/a:Old=kept", "a:S/a:New[de]=<neu>"], "{spelling}");
    }
}

#[test]
fn a_structure_goes_with_its_last_member() {
    let mut packet = packet("");
    packet.set(EMAIL, &["desk@example.org".into()]).unwrap();
    assert_eq!(packet.get(EMAIL).unwrap(), ["desk@example.org"]);
    packet.remove(EMAIL).unwrap();
    assert!(packet.rows().is_empty());
}

#[test]
fn languages_are_set_and_removed_one_by_one() {
    let mut packet = holding(&[("dc:title[de]", "Hafen"), ("dc:title", "Harbour"), ("dc:title[fr]", "Port")]);
    packet.remove_in(TITLE, "DE").unwrap();
    assert_eq!(packet.languages(TITLE), ["fr"]);
    assert_eq!(listed(&packet), ["dc:title=Harbour", "dc:title[fr]=Port"]);
}

#[test]
fn a_known_property_gets_its_standard_shape() {
    let packet = holding(&[("plus:Licensor[1]/plus:LicensorName", "Desk")]);
    assert_eq!(packet.shape_at(&Path::parse("plus:Licensor", &[]).unwrap()), Shape::Seq);
}

#[test]
fn a_resource_stays_a_resource() {
    let mut packet = packet(r#"<a:Link rdf:resource="urn:old"/>"#);
    put(&mut packet, "a:Link", "urn:new").unwrap();
    assert_eq!(packet.text, document(r#"<a:Link rdf:resource="urn:new"/>"#));
}

#[test]
fn an_unknown_prefix_needs_its_namespace() {
    let mut packet = packet("");
    assert!(put(&mut packet, "desk:Page", "3").unwrap_err().to_string().contains("no known namespace"));
    put(&mut packet, "{https://example.org/ns/}desk:Page", "3").unwrap();
    assert_eq!(listed(&packet), ["desk:Page=3"]);
}

#[test]
fn a_path_that_does_not_fit_changes_nothing() {
    let before = packet(&format!("{}<a:Text>words</a:Text>", SPELLINGS[0]));
    let unfit = ["a:S", "a:S[1]", "a:Text/a:X", "a:List[3]", "dc:subject[de]", "plus:Licensor/plus:LicensorName"];
    for path in unfit.into_iter().chain(["", "a:", "a:b c", "a:b[0]", "a:b[1", "a:<b>", "rdf:about", "xmlns:b"]) {
        let mut after = before.clone();
        assert!(put(&mut after, path, "x").is_err(), "{path}");
        assert_eq!(after.text, before.text);
    }
}

#[test]
fn a_face_stored_in_two_ways_counts_once() {
    let packet = holding(&[
        ("mwg-rs:Regions/mwg-rs:RegionList[1]/mwg-rs:Name", "Robin"),
        ("mwg-rs:Regions/mwg-rs:RegionList[1]/mwg-rs:Area/stArea:x", "0.5"),
        ("mwg-rs:Regions/mwg-rs:RegionList[1]/mwg-rs:Area/stArea:y", "0.5"),
        ("mwg-rs:Regions/mwg-rs:RegionList[1]/mwg-rs:Area/stArea:w", "0.5"),
        ("mwg-rs:Regions/mwg-rs:RegionList[1]/mwg-rs:Area/stArea:h", "0.25"),
        ("MP:RegionInfo/MPRI:Regions[1]/MPReg:PersonDisplayName", "Robin"),
        ("MP:RegionInfo/MPRI:Regions[1]/MPReg:Rectangle", "0.25, 0.375, 0.5, 0.25"),
    ]);
    let found = regions::read([&packet].into_iter(), [200.0, 100.0]);
    assert_eq!(regions::names(&found), ["Robin"]);
    assert_eq!(Vec::from_iter(found.iter().map(|region| region.outline[0])), [[0.25, 0.375]]);
}

#[test]
fn a_region_in_pixels_becomes_fractions() {
    let mut packet = holding(&[("Iptc4xmpExt:ImageRegion[1]/Iptc4xmpExt:Name", "Boat")]);
    for (name, text) in [("Shape", "rectangle"), ("Unit", "pixel"), ("X", "50"), ("Y", "50"), ("W", "50"), ("H", "25")]
    {
        let path = format!("Iptc4xmpExt:ImageRegion[1]/Iptc4xmpExt:RegionBoundary/Iptc4xmpExt:rb{name}");
        put(&mut packet, &path, text).unwrap();
    }
    let found = regions::read([&packet].into_iter(), [200.0, 100.0]);
    assert_eq!(found[0].outline, [[0.25, 0.5], [0.5, 0.5], [0.5, 0.75], [0.25, 0.75]]);
}
