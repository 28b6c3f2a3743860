//! The formulas that MicroWorld BASIC reads as it runs: items of replies and DATA, and VAL's text.
//!
//! VAL's text may name simple variables, which live in generated code. So after [`BEGIN_VALUE`] that
//! code calls [`RESUME`] until it gives a negative number, and in between calls [`SUPPLY`].

use super::grammar::{self, Step};
use super::{buffer, channels};
use crate::dialects::scanner::Cursor;
use crate::{Error, Part, Runtime, Stop, Text, Value, routines};
use alloc::vec::{IntoIter, Vec};
use basicc_numbers::decimal::Decimal;

/// The resource that holds what follows each DATA, with a line feed after it.
pub const DATA: &str = "data";
/// What [`RESUME`] gives when it needs no more.
const FINISHED: i32 = -1;

routines! {
    /// Prompts for a reply and reads it.
    pub ASK = ask() -> () { takes_input: true };
    /// The reply's next item, as a number. If it has no more, another reply is asked for.
    pub INPUT_NUMBER = input_number() -> Decimal { takes_input: true };
    /// The reply's next item, as a string; empty if it has no more.
    pub INPUT_TEXT = input_text() -> Text;
    /// The next item of DATA, as a number.
    pub READ_NUMBER = read_number() -> Decimal;
    /// The next item of DATA, as a string.
    pub READ_TEXT = read_text() -> Text;
    /// RESTORE.
    pub RESTORE = restore() -> ();
    /// Begins to evaluate the string buffer.
    pub BEGIN_VALUE = begin_value() -> ();
    /// Evaluates as far as the next variable, and gives the two bytes of its name, first byte high.
    pub RESUME = resume() -> i32;
    /// Gives the value of the variable that was asked for, which is otherwise zero.
    pub SUPPLY = supply(number: Decimal) -> ();
    /// The value of what was evaluated.
    pub VALUE = value() -> Decimal;
}

/// A line of items.
#[derive(Default)]
struct Items {
    line: Vec<u8>,
    position: usize,
}

#[derive(Default)]
struct Reply(Items);

#[derive(Default)]
struct Data {
    items: Items,
    /// Where the next line starts in the resource.
    next_line: usize,
}

#[derive(Default)]
struct Evaluation {
    text: Vec<u8>,
    steps: IntoIter<(Step, usize)>,
    stack: Vec<Value>,
    /// The error that follows the steps.
    error: Option<Error>,
}

impl Part for Reply {}
impl Part for Data {}
impl Part for Evaluation {}

impl Items {
    fn is_used_up(&self) -> bool {
        self.position == self.line.len()
    }

    fn number(&mut self, runtime: &mut Runtime) -> Result<Decimal, Stop> {
        let has_names = self.evaluate(runtime)?;
        if has_names { Err(Error::TYPE_MISMATCH.into()) } else { value(runtime) }
    }

    fn text(&mut self, runtime: &mut Runtime) -> Result<Text, Stop> {
        let mut cursor = self.cursor();
        if cursor.skip_blanks() == Some(b'"') {
            self.evaluate(runtime)?;
        } else {
            buffer::replace(runtime, cursor.take_while(|&byte| byte != b','))?;
            cursor.advance();
            self.position = cursor.position;
        }
        Ok(buffer::contents(runtime)?)
    }

    /// Evaluates a formula, and passes the comma after it. Says whether it named anything.
    fn evaluate(&mut self, runtime: &mut Runtime) -> Result<bool, Stop> {
        let mut cursor = self.cursor();
        buffer::clear(runtime);
        let has_names = begin(runtime, &mut cursor);
        while resume(runtime)? != FINISHED {}
        cursor.take(",");
        cursor.skip_blanks();
        self.position = cursor.position;
        Ok(has_names)
    }

    fn cursor(&self) -> Cursor<'_> {
        Cursor { text: &self.line, position: self.position }
    }
}

/// Takes an item from a line that is kept in a part, which `read` cannot borrow beside the runtime.
fn take_item<P: Part + Default, T>(
    runtime: &mut Runtime,
    items: fn(&mut P) -> &mut Items,
    read: fn(&mut Items, &mut Runtime) -> Result<T, Stop>,
) -> Result<T, Stop> {
    let mut taken = core::mem::take(items(runtime.parts.get()));
    let item = read(&mut taken, runtime);
    *items(runtime.parts.get()) = taken;
    item
}

fn ask(runtime: &mut Runtime) -> Result<(), Stop> {
    let line = channels::read_line(runtime)?;
    // The reply is typed into the string buffer, where ASC("") finds its first key.
    buffer::replace(runtime, &[line.first().copied().unwrap_or(b'\r')])?;
    *runtime.parts.get() = Reply(Items { line, position: 0 });
    Ok(())
}

fn input_number(runtime: &mut Runtime) -> Result<Decimal, Stop> {
    while runtime.parts.get::<Reply>().0.is_used_up() {
        ask(runtime)?;
    }
    take_item(runtime, |Reply(items)| items, Items::number)
}

fn input_text(runtime: &mut Runtime) -> Result<Text, Stop> {
    take_item(runtime, |Reply(items)| items, Items::text)
}

fn read<T>(
    runtime: &mut Runtime,
    item: fn(&mut Items, &mut Runtime) -> Result<T, Stop>,
) -> Result<T, Stop> {
    let data = runtime.parts.get::<Data>();
    while data.items.is_used_up() {
        let rest = &runtime.image.resource(DATA)[data.next_line..];
        let length = rest.iter().position(|&byte| byte == b'\n').ok_or(Error::OUT_OF_DATA)?;
        data.items = Items { line: rest[..length].to_vec(), position: 0 };
        data.next_line += length + 1;
    }
    take_item(runtime, |data: &mut Data| &mut data.items, item)
}

fn read_number(runtime: &mut Runtime) -> Result<Decimal, Stop> {
    read(runtime, Items::number)
}

fn read_text(runtime: &mut Runtime) -> Result<Text, Stop> {
    read(runtime, Items::text)
}

fn restore(runtime: &mut Runtime) {
    *runtime.parts.get() = Data::default();
}

/// Reads a formula for [`resume`] to evaluate. Says whether it names anything.
fn begin(runtime: &mut Runtime, cursor: &mut Cursor) -> bool {
    let (formula, has_names) = grammar::formula(cursor);
    *runtime.parts.get() = Evaluation {
        text: cursor.text.to_vec(),
        steps: formula.steps.into_iter(),
        stack: Vec::new(),
        error: formula.mistake.map(|mistake| mistake.error),
    };
    has_names
}

fn begin_value(runtime: &mut Runtime) -> Result<(), Error> {
    let text = buffer::contents(runtime)?;
    begin(runtime, &mut Cursor::new(&text, 0));
    Ok(())
}

fn resume(runtime: &mut Runtime) -> Result<i32, Stop> {
    let mut evaluation: Evaluation = core::mem::take(runtime.parts.get());
    let wanted = evaluation.resume(runtime);
    *runtime.parts.get() = evaluation;
    wanted
}

impl Evaluation {
    fn resume(&mut self, runtime: &mut Runtime) -> Result<i32, Stop> {
        for (step, _) in &mut self.steps {
            match step {
                Step::Number(number) => self.stack.push(Value::Decimal(number)),
                Step::Variable(name) => {
                    self.stack.push(Value::Decimal(Decimal::ZERO));
                    return Ok(u16::from_be_bytes(name).into());
                }
                Step::Literal(range) => buffer::append(runtime, &self.text[range])?,
                Step::Call(routine) => {
                    let arguments =
                        self.stack.split_off(self.stack.len() - routine.parameters.len());
                    let result = (routine.invoke)(runtime, &arguments)?;
                    self.stack.extend(Some(result).filter(|result| *result != Value::Unit));
                }
                _ => return Err(Error::TYPE_MISMATCH.into()),
            }
        }
        self.error.map_or(Ok(FINISHED), |error| Err(error.into()))
    }
}

fn supply(runtime: &mut Runtime, number: Decimal) {
    if let Some(top) = runtime.parts.get::<Evaluation>().stack.last_mut() {
        *top = Value::Decimal(number);
    }
}

fn value(runtime: &mut Runtime) -> Result<Decimal, Stop> {
    match runtime.parts.get::<Evaluation>().stack.pop() {
        Some(Value::Decimal(number)) => Ok(number),
        _ => Err(Error::TYPE_MISMATCH.into()),
    }
}
