//! Tiny BASIC's formulas and abbreviations.

use crate::Error;
use crate::dialects::scanner::{Cursor, Formula, FormulaReader, Mistake, Orderings};
use core::cmp::Ordering::{Equal, Greater, Less};

/// One step of a formula, which works on a stack of integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Step {
    Number(i16),
    /// The variable of this letter.
    Variable(u8),
    /// `@()`.
    Element,
    Size,
    Random,
    Absolute,
    Add,
    Subtract,
    Multiply,
    Divide,
    Compare(Orderings),
}

/// The functions, in the order that decides what an abbreviation means.
pub const FUNCTIONS: [(&str, Step); 3] =
    [("RND", Step::Random), ("ABS", Step::Absolute), ("SIZE", Step::Size)];

const RELATIONS: [(&str, Orderings); 6] = [
    (">=", [Greater, Equal]),
    ("#", [Less, Greater]),
    (">", [Greater; 2]),
    ("=", [Equal; 2]),
    ("<=", [Less, Equal]),
    ("<", [Less; 2]),
];

/// Reads the first word of `table` that comes next. A full stop ends a word at any point.
pub fn keyword<T: Copy>(cursor: &mut Cursor, table: &[(&str, T)]) -> Option<T> {
    cursor.skip_blanks();
    table.iter().find_map(|&(word, meaning)| {
        let mut ahead = *cursor;
        let whole = word.bytes().all(|letter| ahead.take_if(|&next| next == letter).is_some());
        let found = ahead.take_if(|&next| next == b'.').is_some() || whole;
        found.then(|| {
            *cursor = ahead;
            meaning
        })
    })
}

/// Reads a formula.
pub fn formula(cursor: &mut Cursor) -> Formula<Step> {
    Reader::read(cursor, comparison)
}

/// Reads a formula in parentheses.
pub fn subscript(cursor: &mut Cursor) -> Formula<Step> {
    Reader::read(cursor, parenthesised)
}

type Reader<'a> = FormulaReader<'a, Step>;

fn comparison(reader: &mut Reader) -> Result<(), Mistake> {
    sum(reader)?;
    if let Some(orderings) = keyword(&mut reader.cursor, &RELATIONS) {
        sum(reader)?;
        reader.push(Step::Compare(orderings));
    }
    Ok(())
}

fn sum(reader: &mut Reader) -> Result<(), Mistake> {
    if reader.cursor.skip_blanks() == Some(b'-') {
        reader.push(Step::Number(0));
    } else {
        reader.cursor.take("+");
        product(reader)?;
    }
    while let Some(step) = reader.cursor.choose(&[("+", Step::Add), ("-", Step::Subtract)]) {
        product(reader)?;
        reader.push(step);
    }
    Ok(())
}

fn product(reader: &mut Reader) -> Result<(), Mistake> {
    operand(reader)?;
    while let Some(step) = reader.cursor.choose(&[("*", Step::Multiply), ("/", Step::Divide)]) {
        operand(reader)?;
        reader.push(step);
    }
    Ok(())
}

fn operand(reader: &mut Reader) -> Result<(), Mistake> {
    reader.begin_operand()?;
    let cursor = &mut reader.cursor;
    let step = keyword(cursor, &FUNCTIONS).or_else(|| cursor.take("@").then_some(Step::Element));
    let step = match (step, cursor.peek()) {
        (Some(Step::Size), _) => Step::Size,
        (Some(step), _) => parenthesised(reader).map(|()| step)?,
        (None, Some(letter @ b'A'..=b'Z')) => {
            cursor.advance();
            Step::Variable(letter)
        }
        (None, Some(b'0'..=b'9')) => Step::Number(number(cursor)?),
        (None, Some(b'(')) => return parenthesised(reader),
        _ => return Err(cursor.mistake(Error::SYNTAX, "expected a number, a variable or `(`")),
    };
    reader.push(step);
    Ok(())
}

fn parenthesised(reader: &mut Reader) -> Result<(), Mistake> {
    reader.cursor.expect("(", "expected `(`")?;
    comparison(reader)?;
    reader.cursor.expect(")", "expected `)`")
}

fn number(cursor: &mut Cursor) -> Result<i16, Mistake> {
    /// From here on the original gives up before it reads another digit.
    const HOPELESS: i32 = 4096;
    let too_large = |at: &Cursor| at.mistake(Error::OVERFLOW, "the greatest number is 32767");
    let mut value = 0;
    while let Some(digit @ b'0'..=b'9') = cursor.peek() {
        if value >= HOPELESS {
            return Err(too_large(cursor));
        }
        value = value * 10 + i32::from(digit - b'0');
        cursor.advance();
    }
    value.try_into().map_err(|_| too_large(cursor))
}
