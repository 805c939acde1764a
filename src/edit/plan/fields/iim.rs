//! A field's copies in IIM blocks.

use crate::container::id;
use crate::edit::plan::builder::{OpenFrame, PlanBuilder};
use crate::edit::plan::fields::Held;
use crate::error::Result;
use crate::metadata::Field;
use crate::metadata::iim::Iim;
use crate::photo::blocks::{Block, Home};

impl PlanBuilder<'_> {
    pub(super) fn write_iim(
        &mut self,
        open: &mut OpenFrame,
        field: Field,
        values: &[String],
        in_tag: Held,
    ) -> Result<Held> {
        let Some(dataset) = field.homes().dataset else { return Ok(Held::NotWhole) };
        if open.blocks.iim.is_empty() && in_tag == Held::NotWhole && !values.is_empty() {
            self.add_iim_block(open);
        }
        if open.blocks.iim.is_empty() {
            return Ok(Held::NotWhole);
        }

        let recoding = self.policy.iim_recoding();
        let mut held = Held::Whole;
        for block in &mut open.blocks.iim {
            let block = block.content_mut();
            if block.set_texts(dataset, values, recoding)? {
                held = Held::NotWhole;
            }
        }
        Ok(held)
    }

    /// Gives the frame an empty block, if its standard keeps fields there and no damaged block has that place.
    pub(in crate::edit::plan) fn add_iim_block(&self, open: &mut OpenFrame) {
        if self.policy.adds_iim && !self.tiff().has(open.top, id::IPTC) {
            open.blocks.iim.push(Block::new(Home::Tag(open.top), Iim::empty()));
        }
    }
}
