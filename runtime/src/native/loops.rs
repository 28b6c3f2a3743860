//! The real FOR stack, for the loops that the compiler could not match up beforehand.
//!
//! A limit or step of any type travels as the 64 bits of a [`Double`].

use crate::stack::{LoopRules, LoopStack, Reentry};
use crate::{Error, Part, Runtime, routines};
use basicc_numbers::mbf::Double;

routines! {
    /// Empties the stack, and sets the rules that [`encode`] has encoded.
    pub RESET = reset_loops(rules: u8) -> ();
    /// FOR. `header` is the compiler's number for it.
    pub ENTER = enter_loop(variable: i32, depth: i32, header: i32, limit: Double, step: Double) -> ();
    /// Makes the loop of a variable, or with -1 of any, the innermost. Gives its `header`.
    pub FIND = find_loop(variable: i32, depth: i32) -> i32;
    /// Does nothing but note where a NEXT is, for the errors of code that several share.
    pub LOCATE = locate_next() -> ();
    /// The innermost loop's limit.
    pub LIMIT = loop_limit() -> Double;
    /// The innermost loop's step.
    pub STEP = loop_step() -> Double;
    /// Ends the innermost loop.
    pub LEAVE = leave_loop() -> ();
    /// RETURN, from a subroutine that ran at `depth`.
    pub LEAVE_SUBROUTINE = leave_subroutine(depth: i32) -> ();
}

/// The argument for [`RESET`].
pub fn encode(rules: LoopRules) -> u8 {
    (rules.reentry as u8) << 2
        | u8::from(rules.next_searches) << 1
        | u8::from(rules.shared_with_gosub)
}

struct Loops(LoopStack<Running>);

#[derive(Clone, Copy, Default)]
struct Running {
    header: i32,
    limit: Double,
    step: Double,
}

impl Part for Loops {}

impl Default for Loops {
    fn default() -> Self {
        Self(LoopStack::new(LoopRules::MICROSOFT))
    }
}

fn stack(runtime: &mut Runtime) -> &mut LoopStack<Running> {
    &mut runtime.parts.get::<Loops>().0
}

fn reset_loops(runtime: &mut Runtime, rules: u8) {
    let reentry =
        [Reentry::DropWithInner, Reentry::DropAlone, Reentry::Keep][usize::from(rules >> 2)];
    let rules =
        LoopRules { reentry, next_searches: rules & 2 != 0, shared_with_gosub: rules & 1 != 0 };
    *stack(runtime) = LoopStack::new(rules);
}

fn enter_loop(
    runtime: &mut Runtime,
    variable: i32,
    depth: i32,
    header: i32,
    limit: Double,
    step: Double,
) -> Result<(), Error> {
    stack(runtime).enter(variable as u32, depth as usize, Running { header, limit, step })
}

fn find_loop(runtime: &mut Runtime, variable: i32, depth: i32) -> Result<i32, Error> {
    Ok(stack(runtime).find(variable.try_into().ok(), depth as usize)?.header)
}

fn locate_next(_: &mut Runtime) {}

fn loop_limit(runtime: &mut Runtime) -> Double {
    stack(runtime).innermost().copied().unwrap_or_default().limit
}

fn loop_step(runtime: &mut Runtime) -> Double {
    stack(runtime).innermost().copied().unwrap_or_default().step
}

fn leave_loop(runtime: &mut Runtime) {
    stack(runtime).leave();
}

fn leave_subroutine(runtime: &mut Runtime, depth: i32) {
    stack(runtime).leave_subroutine(depth as usize);
}
