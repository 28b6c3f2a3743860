//! Overflow and division by zero, after which BASIC-80 goes on with the largest number.

use super::disk_basic::errors::has_handler;
use crate::{Runtime, Stop};
use basicc_numbers::mbf::{Error, Excess, Outcome};

impl Runtime {
    /// The result of some arithmetic, or what stands in for it if the dialect goes on without one.
    #[inline]
    pub fn settle<T>(&mut self, outcome: Outcome<T>) -> Result<T, Stop> {
        outcome.or_else(|Excess { error, stand_in }| {
            let stand_in = stand_in.ok_or(error)?;
            excuse(self, error).map(|()| stand_in)
        })
    }
}

/// Prints the message, wherever on the line that falls. Under ON ERROR it is an error after all.
#[cold]
fn excuse(runtime: &mut Runtime, error: Error) -> Result<(), Stop> {
    if !runtime.dialect.version.saturates() || has_handler(runtime) {
        return Err(error.into());
    }
    let message = if error == Error::Overflow { "Overflow" } else { "Division by zero" };
    runtime.console.print(message.as_bytes())?;
    Ok(runtime.console.new_line()?)
}
