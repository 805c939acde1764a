//! A field's copies in XMP packets and in the sidecar.

use crate::edit::plan::builder::{OpenFrame, PlanBuilder};
use crate::edit::plan::fields::Held;
use crate::edit::plan::packets::{main_packet, sidecar_packet};
use crate::error::{Fault, Result};
use crate::format::BlockKind;
use crate::metadata::position::{self, Axis, Position};
use crate::metadata::xmp::Property;
use crate::metadata::{Field, Values};
use crate::photo::blocks::Home;
use crate::photo::reading::{XMP_ALTITUDE, XMP_ALTITUDE_REF, XMP_LONGITUDE};

/// One of a field's properties, with its value as XMP spells it.
struct Spelled {
    property: Property,
    values: Values,
}

impl PlanBuilder<'_> {
    /// `elsewhere` tells whether a tag or IIM holds the value.
    pub(super) fn write_xmp(
        &mut self,
        open: &mut OpenFrame,
        field: Field,
        values: &[String],
        elsewhere: Held,
    ) -> Result<()> {
        let may_add = !values.is_empty() && !matches!(field, Field::Orientation | Field::Gps);

        if open.blocks.has_unreadable(BlockKind::Xmp) {
            if may_add && elsewhere == Held::NotWhole && open.blocks.xmp.is_empty() {
                let why = format!("the {} belongs in XMP, and this file's XMP cannot be read", field.name());
                return Err(Fault::NeedsSidecar(why));
            }
        } else if may_add && main_packet(open).is_none() && (elsewhere == Held::NotWhole || self.welcomes_packet(open))
        {
            self.add_main_packet(open)?;
        }

        let main = main_packet(open);
        for (index, block) in open.blocks.xmp.iter_mut().enumerate() {
            let holds_field = block.content.has(field.homes().property) || (may_add && Some(index) == main);
            for Spelled { property, values } in spell(field, values) {
                let is_mirror = Some(property) == field.homes().mirror;
                let is_there = block.content.has(property);
                if values.is_empty() && is_there {
                    block.content_mut().remove(property)?;
                } else if !values.is_empty() && (is_there || (holds_field && !is_mirror)) {
                    block.content_mut().set(property, &values)?;
                }
            }
        }
        Ok(())
    }

    /// Says that the field is empty, so that a text in a weak home is not read in its place.
    pub(super) fn blank_in_xmp(&self, open: &mut OpenFrame, field: Field) -> Result<()> {
        if main_packet(open).is_none() && !open.blocks.has_unreadable(BlockKind::Xmp) {
            self.add_main_packet(open)?;
        }
        let Some(main) = main_packet(open) else {
            let why = format!("clearing the {} needs XMP, and this file's XMP cannot be read", field.name());
            return Err(Fault::NeedsSidecar(why));
        };
        open.blocks.xmp[main].content_mut().set(field.homes().property, &[])
    }
}

pub(super) fn write_sidecar(open: &mut OpenFrame, field: Field, values: &[String]) -> Result<()> {
    sidecar_packet(&mut open.blocks)?;

    for block in open.blocks.xmp.iter_mut().filter(|block| block.home == Home::Sidecar) {
        let packet = block.content_mut();
        for Spelled { property, values } in spell(field, values) {
            if property == field.homes().property {
                // A blank, not an absence, is what overrules the file's own value.
                packet.set(property, &values)?;
            } else if values.is_empty() {
                packet.remove(property)?;
            } else if packet.has(property) || Some(property) != field.homes().mirror {
                packet.set(property, &values)?;
            }
        }
    }
    Ok(())
}

/// A field's properties, its mirror included.
fn spell(field: Field, values: &[String]) -> Vec<Spelled> {
    if field == Field::Gps {
        return spell_position(values.first().and_then(|text| Position::parse(text)));
    }
    let mut properties = vec![field.homes().property];
    properties.extend(field.homes().mirror);

    let mut spelled = Vec::new();
    for property in properties {
        spelled.push(Spelled { property, values: values.to_vec() });
    }
    spelled
}

fn spell_position(position: Option<Position>) -> Vec<Spelled> {
    let altitude = position.and_then(|position| position.altitude);
    let spelled = |property: Property, text: Option<String>| Spelled { property, values: Vec::from_iter(text) };
    vec![
        spelled(
            Field::Gps.homes().property,
            position.map(|position| position::to_xmp(position.latitude, Axis::Latitude)),
        ),
        spelled(XMP_LONGITUDE, position.map(|position| position::to_xmp(position.longitude, Axis::Longitude))),
        spelled(XMP_ALTITUDE, altitude.map(|metres| format!("{:.0}/100", metres.abs() * 100.0))),
        spelled(XMP_ALTITUDE_REF, altitude.map(|metres| u8::from(metres < 0.0).to_string())),
    ]
}
