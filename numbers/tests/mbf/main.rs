//! Holds Microsoft Binary Format to results recorded from the originals' own routines.

mod single;
