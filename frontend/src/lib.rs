//! Reads BASIC listings into basicc's typed program.
