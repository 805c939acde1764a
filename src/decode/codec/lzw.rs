//! LZW (TIFF 6.0, section 13), as a stream.

use std::io::{self, BufRead, Read};
use weezl::decode::Configuration;
use weezl::{BitOrder, LzwStatus};

pub(super) struct Reader<R> {
    input: R,
    decoder: weezl::decode::Decoder,
}

impl<R: BufRead> Reader<R> {
    pub(super) fn new(mut input: R) -> Self {
        // Before TIFF 5, codes were packed from the low bit. Data starts with the clear code, 256, which tells.
        let is_old = matches!(input.fill_buf(), Ok([0, second, ..]) if second & 1 == 1);
        let setup = if is_old {
            Configuration::new(BitOrder::Lsb, 8)
        } else {
            Configuration::with_tiff_size_switch(BitOrder::Msb, 8)
        };
        Self { input, decoder: setup.with_yield_on_full_buffer(true).build() }
    }
}

impl<R: BufRead> Read for Reader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let step = self.decoder.decode_bytes(self.input.fill_buf()?, buffer);
            self.input.consume(step.consumed_in);
            if step.consumed_out > 0 {
                return Ok(step.consumed_out);
            }

            let status = step.status.map_err(io::Error::other)?;
            if matches!(status, LzwStatus::Done) || step.consumed_in == 0 {
                return Ok(0);
            }
        }
    }
}
