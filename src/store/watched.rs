//! A writer that remembers why it failed.

use crate::error::Result;
use std::io::{self, Write};

/// Runs `fill`, and fails with the writer's own first error if there was one. An encoder may turn that into mere text,
/// which no longer says that a disk is full, or drop it when it writes its last bytes.
pub(super) fn write(out: &mut dyn Write, fill: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let mut watched = Watched { out, first_error: None };
    let filled = fill(&mut watched);
    match watched.first_error {
        Some(error) => Err(error.into()),
        None => filled,
    }
}

struct Watched<'a> {
    out: &'a mut dyn Write,
    first_error: Option<io::Error>,
}

impl Watched<'_> {
    /// Returns an error of the same kind to pass on.
    fn remember(&mut self, error: io::Error) -> io::Error {
        let kind = error.kind();
        // An interrupted write is tried again.
        if kind != io::ErrorKind::Interrupted && self.first_error.is_none() {
            self.first_error = Some(error);
        }
        kind.into()
    }
}

impl Write for Watched<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write(bytes).map_err(|error| self.remember(error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush().map_err(|error| self.remember(error))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::fixtures::scene;

    struct Disk {
        room: usize,
    }

    impl Write for Disk {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.room = self.room.checked_sub(bytes.len()).ok_or(io::ErrorKind::StorageFull)?;
            Ok(bytes.len())
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    #[test]
    fn a_png_that_fills_the_disk_at_any_point_says_so() {
        let picture = scene(32, 16, 0);
        let mut whole = Vec::new();
        picture.write_png(&mut whole).unwrap();

        for room in [0, whole.len() / 2, whole.len() - 1] {
            let fault = write(&mut Disk { room }, |out| picture.write_png(out)).unwrap_err();
            assert_eq!(fault.to_string(), "the disk is full; free some space and try again", "{room}");
        }
    }
}
