//! What the compiler may know about a routine, so that it need not always call it.

use crate::dialects::microsoft::altair_8k_mods::additions;
use crate::dialects::microsoft::data;
use crate::dialects::microsoft::disk_basic::{memory, numbers, terminal};
use crate::{Routine, machine};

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
    /// It gives the whole number [nearest](basicc_numbers::mbf::Single::nearest) to a single.
    Rounds,
    /// Its usual case is this, in [`crate::native::Windows`].
    Windowed(Access),
}

/// What can be done through a window.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// Gives the number that takes up so many bytes at an address, in the original's form. One byte
    /// has no sign, two are an integer, four a single and eight a double.
    Peek(u8),
    /// Puts such a number at an address.
    Poke(u8),
    /// Gives the value of the next item of DATA, and moves on.
    Read,
    /// Notes that a READ is unfinished, which the last must not be.
    BeginRead,
    /// Notes that it is finished.
    EndRead,
    /// Does that too, and goes to the first item of a statement.
    Restore,
}

/// Only the compiler reads this, so it keeps no routine in an executable.
static ROLES: &[(&Routine, Role)] = &[
    (&terminal::SET_TRACING, Role::SetsTracing),
    (&terminal::TRACE, Role::Traces),
    (&additions::SET_TRACING, Role::SetsTracing),
    (&additions::TRACE_JUMP, Role::Traces),
    (&additions::TRACE_RETURN, Role::Traces),
    (&additions::TRACE_RETURNED, Role::Traces),
    (&machine::PEEK, Role::Windowed(Access::Peek(1))),
    (&memory::LOAD_INTEGER, Role::Windowed(Access::Peek(2))),
    (&memory::LOAD_SINGLE, Role::Windowed(Access::Peek(4))),
    (&memory::LOAD_DOUBLE, Role::Windowed(Access::Peek(8))),
    (&machine::POKE, Role::Windowed(Access::Poke(1))),
    (&memory::STORE_INTEGER, Role::Windowed(Access::Poke(2))),
    (&memory::STORE_SINGLE, Role::Windowed(Access::Poke(4))),
    (&memory::STORE_DOUBLE, Role::Windowed(Access::Poke(8))),
    (&data::WHOLE_NUMBER, Role::Windowed(Access::Read)),
    (&data::NUMBER, Role::Windowed(Access::Read)),
    (&numbers::READ, Role::Windowed(Access::Read)),
    (&data::BEGIN_READ, Role::Windowed(Access::BeginRead)),
    (&data::END_READ, Role::Windowed(Access::EndRead)),
    (&data::RESTORE, Role::Windowed(Access::Restore)),
    (&crate::native::arithmetic::NEAREST, Role::Rounds),
];

impl Routine {
    /// What else the compiler may know about it.
    pub fn role(&self) -> Role {
        ROLES.iter().find(|(routine, _)| *routine == self).map_or(Role::Plain, |&(_, role)| role)
    }

    /// Whether it can wait for input, so that a loop which calls it is not worth making fast.
    pub fn can_wait(&self) -> bool {
        self.takes_input && self.role() == Role::Plain
    }
}
