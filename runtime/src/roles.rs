//! What the compiler may know about a routine, so that it need not always call it.

use crate::Routine;
use crate::dialects::microsoft::disk_basic::terminal;

/// The part that a routine plays. The interpreter pays no heed: it just calls the routine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// Nothing is known.
    Plain,
    /// It turns tracing on or off, by its one argument. A run starts with tracing off.
    SetsTracing,
    /// It has no result and raises no error, and does nothing that matters while tracing is off.
    Traces,
}

/// Only the compiler reads this, so it keeps no routine in an executable.
static ROLES: &[(&Routine, Role)] =
    &[(&terminal::SET_TRACING, Role::SetsTracing), (&terminal::TRACE, Role::Traces)];

impl Routine {
    /// What else the compiler may know about it.
    pub fn role(&self) -> Role {
        ROLES.iter().find(|(routine, _)| *routine == self).map_or(Role::Plain, |&(_, role)| role)
    }
}
