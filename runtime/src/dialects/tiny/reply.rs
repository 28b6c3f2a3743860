//! Tiny BASIC's replies to INPUT, which are formulas and may name the program's variables.
//!
//! The variables live in generated code. So after [`ASK`] that code calls [`RESUME`] until it gives
//! a negative number, and in between calls [`SUPPLY`] with the value that was asked for.

use super::grammar::{self, Step};
use super::{LAST_SUBSCRIPT, complain, negatable, random};
use crate::dialects::scanner::Cursor;
use crate::{Error, Part, Runtime, Stop, routines};
use alloc::vec::{IntoIter, Vec};

/// What [`RESUME`] gives when it needs no more.
const FINISHED: i32 = -1;
/// What [`RESUME`] gives for `@(0)`; the other elements follow. A variable is its letter.
pub const FIRST_ELEMENT: i32 = 256;

routines! {
    /// Prompts with a colon and reads a reply, in which SIZE is to have the given value.
    pub ASK = ask(size: i16) -> () { takes_input: true };
    /// Evaluates the reply as far as the next variable or element, and says which that is.
    pub RESUME = resume() -> i32;
    /// Gives the value that was asked for, which is otherwise zero.
    pub SUPPLY = supply(value: i16) -> ();
    /// Whether the reply has a value. If not, this prints the original's complaint.
    pub IS_ACCEPTED = is_accepted() -> bool;
    /// The reply's value.
    pub VALUE = value() -> i16;
}

#[derive(Default)]
struct Reply {
    steps: IntoIter<(Step, usize)>,
    stack: Vec<i16>,
    error: Option<Error>,
    size: i16,
}

impl Part for Reply {}

impl Reply {
    fn pop(&mut self) -> i16 {
        self.stack.pop().unwrap_or_default()
    }
}

fn ask(runtime: &mut Runtime, size: i16) -> Result<(), Stop> {
    runtime.console.print(b":")?;
    let formula = grammar::formula(&mut Cursor::new(&runtime.console.read_line()?, 0));
    let error = formula.mistake.map(|mistake| mistake.error);
    *runtime.parts.get() =
        Reply { steps: formula.steps.into_iter(), stack: Vec::new(), error, size };
    Ok(())
}

fn resume(runtime: &mut Runtime) -> i32 {
    let mut reply: Reply = core::mem::take(runtime.parts.get());
    let wanted = evaluate(runtime, &mut reply).unwrap_or_else(|error| {
        reply.error = Some(error);
        FINISHED
    });
    *runtime.parts.get() = reply;
    wanted
}

fn evaluate(runtime: &mut Runtime, reply: &mut Reply) -> Result<i32, Error> {
    while let Some((step, _)) = reply.steps.next() {
        let (value, wanted) = match step {
            Step::Number(number) => (number, None),
            Step::Size => (reply.size, None),
            Step::Variable(letter) => (0, Some(letter.into())),
            Step::Element => match reply.pop() {
                ..0 => return Err(Error::ILLEGAL_ARGUMENT),
                index if index > LAST_SUBSCRIPT => return Err(Error::SUBSCRIPT),
                index => (0, Some(FIRST_ELEMENT + i32::from(index))),
            },
            Step::Random => (random(runtime, reply.pop())?, None),
            Step::Absolute => (negatable(reply.pop())?.abs(), None),
            _ => {
                let right = reply.pop();
                (operate(step, reply.pop(), right)?, None)
            }
        };
        reply.stack.push(value);
        if let Some(wanted) = wanted {
            return Ok(wanted);
        }
    }
    Ok(FINISHED)
}

fn operate(step: Step, left: i16, right: i16) -> Result<i16, Error> {
    match step {
        Step::Compare(orderings) => Some(orderings.contains(&left.cmp(&right)).into()),
        Step::Add => left.checked_add(right),
        Step::Subtract => left.checked_sub(negatable(right)?),
        Step::Divide => negatable(left)?.checked_div(negatable(right)?),
        _ => negatable(left)?.checked_mul(negatable(right)?).map(negatable).transpose()?,
    }
    .ok_or(Error::OVERFLOW)
}

fn supply(runtime: &mut Runtime, value: i16) {
    if let Some(top) = runtime.parts.get::<Reply>().stack.last_mut() {
        *top = value;
    }
}

fn is_accepted(runtime: &mut Runtime) -> Result<bool, Stop> {
    let Some(error) = runtime.parts.get::<Reply>().error else { return Ok(true) };
    complain(runtime, error).map(|()| false)
}

fn value(runtime: &mut Runtime) -> i16 {
    runtime.parts.get::<Reply>().pop()
}
