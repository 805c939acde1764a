//! The root window's `_ICC_PROFILE` property, which "ICC Profiles in X" gives to the first monitor.

use std::sync::LazyLock;
use x11rb::connection::Connection;
use x11rb::errors::ReplyError;
use x11rb::protocol::xproto::{AtomEnum, ConnectionExt, Window};
use x11rb::rust_connection::RustConnection;

const PROPERTY: &[u8] = b"_ICC_PROFILE";
/// A property's length is asked for in units of this many bytes.
const UNIT: u32 = 4;

struct Screen {
    connection: RustConnection,
    root: Window,
}

/// It stays open: a server resets when its last client leaves, and would drop the window that is just connecting.
static SCREEN: LazyLock<Option<Screen>> = LazyLock::new(|| {
    let (connection, number) = RustConnection::connect(None).ok()?;
    let root = connection.setup().roots.get(number)?.root;
    Some(Screen { connection, root })
});

/// Reads a little more than `most_bytes` of a longer one, so that the caller can tell.
pub(super) fn profile(most_bytes: u32) -> Result<Option<Vec<u8>>, ReplyError> {
    let Some(Screen { connection, root }) = &*SCREEN else { return Ok(None) };

    let only_if_exists = true;
    let atom = connection.intern_atom(only_if_exists, PROPERTY)?.reply()?.atom;
    if atom == x11rb::NONE {
        return Ok(None);
    }

    let deletes = false;
    let bytes = connection.get_property(deletes, *root, atom, AtomEnum::ANY, 0, most_bytes / UNIT + 1)?.reply()?.value;
    Ok(if bytes.is_empty() { None } else { Some(bytes) })
}
