//! Gives each photo that has no copyright notice one that names its creator.
//!
//! `cargo run --example credit -- PHOTO...`

use cutline::{Field, Photo};

fn main() -> Result<(), cutline::Error> {
    for path in std::env::args_os().skip(1) {
        let mut photo = Photo::open(&path)?;
        let creators = photo.field(0, Field::Creator).join(", ");
        if photo.field(0, Field::Copyright).is_empty() && !creators.is_empty() {
            photo.save(&[(Field::Copyright, &format!("© {creators}"))])?;
        }
        println!("{path:?}: {:?}", photo.field(0, Field::Copyright));
    }
    Ok(())
}
