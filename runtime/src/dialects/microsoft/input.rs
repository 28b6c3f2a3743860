//! INPUT: the reply and its items. The parser spells out the loop that asks again.

use super::items::{self, Item, Rest};
use super::print;
use crate::console::Closed;
use crate::{Error, Part, Runtime, Text, routines};
use alloc::vec::Vec;
use basicc_numbers::mbf::Single;

routines! {
    /// Prints a prompt and waits for a reply. False if the reply is empty.
    pub ASK = input_ask(prompt: &[u8]) -> bool { takes_input: true };
    /// Whether the reply has no more items.
    pub IS_USED_UP = input_is_used_up() -> bool;
    /// Takes the next item as a number.
    pub NUMBER = input_number() -> Single;
    /// Takes the next item as a string.
    pub TEXT = input_text() -> Text;
    /// Takes all the rest of the reply, as it is.
    pub REST = input_rest() -> Text;
    /// Whether the last item was well formed. If not, this asks for the input to be redone.
    pub ACCEPT = input_accept() -> bool;
    /// Says so if some of the reply is left over.
    pub FINISH = input_finish() -> ();
}

#[derive(Default)]
struct Reply {
    text: Vec<u8>,
    rest: Rest,
}

impl Part for Reply {}

impl Reply {
    fn offset(&self) -> usize {
        if let Rest::Item(at) = self.rest { at } else { self.text.len() }
    }
}

/// Takes the reply's next item with `reader`.
pub(crate) fn take<T>(
    runtime: &mut Runtime,
    reader: impl FnOnce(&[u8]) -> Item<T>,
) -> Result<T, Error> {
    let reply = runtime.parts.get::<Reply>();
    let (value, rest) = items::take(&reply.text, reply.offset(), reader);
    reply.rest = rest;
    value
}

fn input_ask(runtime: &mut Runtime, prompt: &[u8]) -> Result<bool, Closed> {
    print::text(&mut runtime.console, prompt)?;
    let text = runtime.console.read_line()?;
    let is_answered = !text.is_empty();
    *runtime.parts.get() = Reply { text, rest: Rest::Item(0) };
    Ok(is_answered)
}

fn input_is_used_up(runtime: &mut Runtime) -> bool {
    !matches!(runtime.parts.get::<Reply>().rest, Rest::Item(_))
}

fn input_number(runtime: &mut Runtime) -> Result<Single, Error> {
    let version = runtime.dialect.version;
    take(runtime, |text| items::number(text, version))
}

fn input_text(runtime: &mut Runtime) -> Result<Text, Error> {
    take(runtime, items::string)
}

fn input_rest(runtime: &mut Runtime) -> Result<Text, Error> {
    let reply = core::mem::take(runtime.parts.get::<Reply>());
    Text::copy_of(&reply.text[reply.offset()..])
}

fn input_accept(runtime: &mut Runtime) -> Result<bool, Closed> {
    let is_malformed = runtime.parts.get::<Reply>().rest == Rest::Junk;
    if is_malformed {
        say(runtime, b"?REDO FROM START")?;
    }
    Ok(!is_malformed)
}

fn input_finish(runtime: &mut Runtime) -> Result<(), Closed> {
    match runtime.parts.get::<Reply>().rest {
        Rest::Nothing => Ok(()),
        _ => say(runtime, b"?EXTRA IGNORED"),
    }
}

fn say(runtime: &mut Runtime, message: &[u8]) -> Result<(), Closed> {
    runtime.console.print(message)?;
    runtime.console.new_line()
}
