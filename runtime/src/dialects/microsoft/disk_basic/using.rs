//! PRINT USING: walks the template, on the chosen device.
//!
//! Text is printed as far as the next field before that field's value is evaluated, so a statement
//! is [`BEGIN`], then for each value [`ADVANCE`] and [`NUMBER`] or [`TEXT`], then [`FINISH`].

use super::output::write;
use crate::{Error, Part, Runtime, Stop, Text, routines};
use basicc_numbers::mbf::{Field, Number, Version};

routines! {
    /// Starts on a template.
    pub BEGIN = using_begin(template: &[u8]) -> ();
    /// Prints up to the next field, going back to the start if need be.
    pub ADVANCE = using_advance() -> ();
    /// Fills the field with a number.
    pub NUMBER = using_number(number: Number) -> ();
    /// Fills the field with a string.
    pub TEXT = using_text(text: &[u8]) -> ();
    /// Prints up to the next field or the end.
    pub FINISH = using_finish() -> ();
}

#[derive(Default)]
struct Template {
    text: Text,
    at: usize,
    /// The field that is to be filled next.
    slot: Option<Slot>,
}

impl Part for Template {}

#[derive(Clone, Copy)]
enum Slot {
    Number(Field),
    /// A string of this length.
    Text(usize),
    /// A string of any length.
    WholeText,
}

impl Slot {
    /// The field that `text` starts with, if it does, and its length.
    fn parse(text: &[u8], version: Version) -> Option<(Self, usize)> {
        let length = match text {
            [b'!', ..] => 1,
            [b'&', ..] if version == Version::Basic80 => return Some((Self::WholeText, 1)),
            [b'\\', rest @ ..] => {
                let blanks = rest.iter().position(|&byte| byte != b' ')?;
                (rest[blanks] == b'\\').then_some(blanks + 2)?
            }
            _ => return Field::parse(text).map(|(field, length)| (Self::Number(field), length)),
        };
        Some((Self::Text(length), length))
    }
}

fn using_begin(runtime: &mut Runtime, template: &[u8]) -> Result<(), Error> {
    if template.is_empty() {
        return Err(Error::ILLEGAL_ARGUMENT);
    }
    *runtime.parts.get() = Template { text: Text::copy_of(template)?, at: 0, slot: None };
    Ok(())
}

fn using_advance(runtime: &mut Runtime) -> Result<(), Stop> {
    let has_fields = runtime.parts.get::<Template>().slot.is_some();
    using_finish(runtime)?;
    let template = runtime.parts.get::<Template>();
    if template.slot.is_some() {
        return Ok(());
    }
    if !has_fields {
        runtime.remark = "the template of PRINT USING has no field for a value".into();
        return Err(Error::ILLEGAL_ARGUMENT.into());
    }
    template.at = 0;
    using_finish(runtime)
}

fn using_finish(runtime: &mut Runtime) -> Result<(), Stop> {
    let template = runtime.parts.get::<Template>();
    let (mut literal, version) = (Text::new(), runtime.dialect.version);
    template.slot = None;
    while let rest @ [first, ..] = &template.text[template.at..] {
        if let Some((slot, length)) = Slot::parse(rest, version) {
            (template.slot, template.at) = (Some(slot), template.at + length);
            break;
        }
        let is_escape = *first == b'_' && rest.len() > 1 && version == Version::Basic80;
        literal.append(&[rest[usize::from(is_escape)]])?;
        template.at += 1 + usize::from(is_escape);
    }
    write(runtime, &literal)
}

fn using_number(runtime: &mut Runtime, number: Number) -> Result<(), Stop> {
    let Some(Slot::Number(field)) = runtime.parts.get::<Template>().slot else {
        return Err(Error::TYPE_MISMATCH.into());
    };
    write(runtime, field.format_in(number, runtime.dialect.version)?.as_bytes())
}

fn using_text(runtime: &mut Runtime, text: &[u8]) -> Result<(), Stop> {
    let length = match runtime.parts.get::<Template>().slot {
        Some(Slot::Text(length)) => length,
        Some(Slot::WholeText) => text.len(),
        _ => return Err(Error::TYPE_MISMATCH.into()),
    };
    let mut padded = text.to_vec();
    padded.resize(length, b' ');
    write(runtime, &padded)
}
