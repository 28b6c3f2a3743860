//! The reference interpreter of basicc.
