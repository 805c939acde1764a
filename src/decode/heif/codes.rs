//! The codes of ITU-T H.273 for primaries, transfer curves and matrices.

pub(super) const UNSPECIFIED: u16 = 2;

pub(super) mod primaries {
    #[cfg(all(test, feature = "hevc"))]
    pub(crate) const BT_709: u16 = 1;
    pub(crate) const BT_2020: u16 = 9;
    pub(crate) const DISPLAY_P3: u16 = 12;
}

pub(super) mod transfer {
    pub(crate) const GAMMA_22: u16 = 4;
    pub(crate) const GAMMA_28: u16 = 5;
    pub(crate) const LINEAR: u16 = 8;
    pub(crate) const SRGB: u16 = 13;
    pub(crate) const PQ: u16 = 16;
    pub(crate) const HLG: u16 = 18;
}

pub(super) mod matrix {
    pub(crate) const IDENTITY: u16 = 0;
    pub(crate) const BT_709: u16 = 1;
    pub(crate) const FCC: u16 = 4;
    pub(crate) const BT_601: u16 = 6;
    pub(crate) const SMPTE_240: u16 = 7;
    pub(crate) const YCGCO: u16 = 8;
    pub(crate) const BT_2020: u16 = 9;
    pub(crate) const BT_2020_CONSTANT: u16 = 10;
    pub(crate) const SMPTE_2085: u16 = 11;
    pub(crate) const FROM_PRIMARIES: u16 = 12;
    pub(crate) const FROM_PRIMARIES_CONSTANT: u16 = 13;
    pub(crate) const ICTCP: u16 = 14;
    pub(crate) const YCGCO_REVERSIBLE_ODD: u16 = 17;
}
