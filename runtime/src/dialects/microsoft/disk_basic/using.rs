//! PRINT USING: walks the template, on the chosen device.
//!
//! Text is printed as far as the next field before that field's value is evaluated, so a statement
//! is [`BEGIN`], then for each value [`ADVANCE`] and [`NUMBER`] or [`TEXT`], then [`FINISH`].

use super::output::write;
use crate::{Error, Part, Runtime, Stop, Text, routines};
use alloc::rc::Rc;
use alloc::vec::Vec;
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

/// How many templates are kept taken apart.
const REMEMBERED: usize = 16;

#[derive(Default)]
struct Templates {
    known: Vec<Rc<Template>>,
    /// Which of those gives way next.
    oldest: usize,
    current: Rc<Template>,
    /// How many of its pieces have been passed.
    passed: usize,
}

impl Part for Templates {}

#[derive(Default)]
struct Template {
    text: Vec<u8>,
    /// Each field, after the text that leads to it; and then any text that is left.
    pieces: Vec<(Vec<u8>, Option<Slot>)>,
}

impl Template {
    fn parse(text: &[u8], version: Version) -> Self {
        let (mut pieces, mut literal, mut rest) = (Vec::new(), Vec::new(), text);
        while let [first, after @ ..] = rest {
            if let Some((slot, length)) = Slot::parse(rest, version) {
                pieces.push((core::mem::take(&mut literal), Some(slot)));
                rest = &rest[length..];
            } else {
                let is_escape = *first == b'_' && !after.is_empty() && version == Version::Basic80;
                literal.push(rest[usize::from(is_escape)]);
                rest = &after[usize::from(is_escape)..];
            }
        }
        pieces.push((literal, None));
        Self { text: text.into(), pieces }
    }
}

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
    let templates = runtime.parts.get::<Templates>();
    templates.passed = 0;
    if templates.current.text != template {
        templates.current = templates.find(template, runtime.dialect.version);
    }
    Ok(())
}

impl Templates {
    /// The field that is to be filled next.
    #[inline]
    fn slot(&self) -> Option<&Slot> {
        self.current.pieces.get(self.passed.wrapping_sub(1))?.1.as_ref()
    }

    fn find(&mut self, text: &[u8], version: Version) -> Rc<Template> {
        if let Some(known) = self.known.iter().find(|known| known.text == text) {
            return Rc::clone(known);
        }
        let template = Rc::new(Template::parse(text, version));
        match self.known.get_mut(self.oldest) {
            Some(oldest) => *oldest = Rc::clone(&template),
            None => self.known.push(Rc::clone(&template)),
        }
        self.oldest = (self.oldest + 1) % REMEMBERED;
        template
    }
}

fn using_advance(runtime: &mut Runtime) -> Result<(), Stop> {
    if print_piece(runtime)? {
        return Ok(());
    }
    let templates = runtime.parts.get::<Templates>();
    if templates.current.pieces.len() <= 1 {
        runtime.remark = "the template of PRINT USING has no field for a value".into();
        return Err(Error::ILLEGAL_ARGUMENT.into());
    }
    templates.passed = 0;
    using_finish(runtime)
}

fn using_finish(runtime: &mut Runtime) -> Result<(), Stop> {
    print_piece(runtime).map(drop)
}

/// Prints up to the next field or the end, and says whether it was a field.
#[inline]
fn print_piece(runtime: &mut Runtime) -> Result<bool, Stop> {
    let templates = runtime.parts.get::<Templates>();
    let index = templates.passed;
    let Some((literal, slot)) = templates.current.pieces.get(index) else { return Ok(false) };
    let is_field = slot.is_some();
    templates.passed += 1;
    if !literal.is_empty() {
        let template = Rc::clone(&templates.current);
        write(runtime, &template.pieces[index].0)?;
    }
    Ok(is_field)
}

fn using_number(runtime: &mut Runtime, number: Number) -> Result<(), Stop> {
    let Some(Slot::Number(field)) = runtime.parts.get::<Templates>().slot() else {
        return Err(Error::TYPE_MISMATCH.into());
    };
    let numeral = field.format_in(number, runtime.dialect.version)?;
    write(runtime, numeral.as_bytes())
}

fn using_text(runtime: &mut Runtime, text: &[u8]) -> Result<(), Stop> {
    let length = match runtime.parts.get::<Templates>().slot() {
        Some(&Slot::Text(length)) => length,
        Some(Slot::WholeText) => text.len(),
        _ => return Err(Error::TYPE_MISMATCH.into()),
    };
    write(runtime, &text[..length.min(text.len())])?;
    write(runtime, &[b' '; Text::CAPACITY][..length.saturating_sub(text.len())])
}
