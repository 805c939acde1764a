//! The display's profile, from a real X server's root window to the pixels on its screen.

use crate::Desk;
use crate::window::desktop::{Desktop, until};
use crate::window::x11::X11;
use image::{Rgb, RgbImage};
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{AtomEnum, ConnectionExt, PropMode};
use x11rb::wrapper::ConnectionExt as _;

pub const GREEN_PHOTO: &str = "green.png";
pub const GREEN: [u8; 3] = [0, 255, 0];
const GREEN_IN_ADOBE_RGB: [u8; 3] = [144, 255, 60];

pub fn desk_with_green_photo() -> Desk {
    let desk = Desk::new();
    RgbImage::from_pixel(900, 600, Rgb(GREEN)).save(desk.path(GREEN_PHOTO)).unwrap();
    desk
}

/// Whether the whole patch has this colour, but for rounding.
pub fn shows(desktop: &impl Desktop, colour: [u8; 3]) -> bool {
    let is_near = |pixel: &[u8; 3]| pixel.iter().zip(colour).all(|(shown, meant)| shown.abs_diff(meant) <= 2);
    let patch = desktop.patch();
    !patch.is_empty() && patch.iter().all(is_near)
}

fn set_display_profile(desktop: &X11, profile: &[u8]) {
    let (connection, screen) = x11rb::connect(Some(&desktop.display)).unwrap();
    let root = connection.setup().roots[screen].root;
    let atom = connection.intern_atom(false, b"_ICC_PROFILE").unwrap().reply().unwrap().atom;
    connection.change_property8(PropMode::REPLACE, root, atom, AtomEnum::CARDINAL, profile).unwrap().check().unwrap();
}

#[test]
#[ignore = "needs Xvfb, Openbox, xdotool and ImageMagick"]
fn pictures_are_converted_to_the_root_windows_profile() {
    let desk = desk_with_green_photo();
    let desktop = X11::start(&desk);
    set_display_profile(&desktop, &moxcms::ColorProfile::new_adobe_rgb().encode().unwrap());

    let _window = desktop.open(GREEN_PHOTO);
    until("sRGB's green as the display gives it", || shows(&desktop, GREEN_IN_ADOBE_RGB));
}
