//! The run-time half of each dialect's description.
