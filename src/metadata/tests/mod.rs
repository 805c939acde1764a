mod encodings;
mod packets;
mod positions;
