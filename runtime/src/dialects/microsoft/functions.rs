//! The functions that are not operators of the typed program.

use crate::{Error, Runtime, Text, routines};
use basicc_numbers::mbf::{self, Single};

routines! {
    /// SQR.
    pub SQR = sqr(x: Single) -> Single { range: (0.0, f64::INFINITY) };
    /// The `^` operator.
    pub POWER = power(base: Single, exponent: Single) -> Single;
    /// LOG.
    pub LOG = log(x: Single) -> Single { range: (-90.0, 90.0) };
    /// EXP.
    pub EXP = exp(x: Single) -> Single { range: (0.0, f64::INFINITY) };
    /// SIN.
    pub SIN = sin(x: Single) -> Single { range: (-1.001, 1.001) };
    /// COS.
    pub COS = cos(x: Single) -> Single { range: (-1.001, 1.001) };
    /// TAN.
    pub TAN = tan(x: Single) -> Single;
    /// ATN.
    pub ATN = atn(x: Single) -> Single { range: (-1.571, 1.571) };
    /// RND.
    pub RND = rnd(x: Single) -> Single { range: (0.0, 1.0) };
    /// STR$.
    pub STR = number_to_text(x: Single) -> Text;
    /// VAL.
    pub VAL = text_to_number(text: &[u8]) -> Single;
    /// MID$ as a target: `text` with at most `count` characters replaced, after skipping some.
    pub OVERWRITE = overwrite(text: &[u8], skipped: u8, count: u8, new: &[u8]) -> Text;
}

type Answer = Result<Single, mbf::Error>;

fn sqr(runtime: &mut Runtime, x: Single) -> Answer {
    x.sqr(runtime.dialect.version)
}

fn power(runtime: &mut Runtime, base: Single, exponent: Single) -> Answer {
    base.power(exponent, runtime.dialect.version)
}

fn log(_: &mut Runtime, x: Single) -> Answer {
    x.log()
}

fn exp(_: &mut Runtime, x: Single) -> Answer {
    x.exp()
}

fn sin(runtime: &mut Runtime, x: Single) -> Answer {
    x.sin(runtime.dialect.version)
}

fn cos(_: &mut Runtime, x: Single) -> Answer {
    x.cos()
}

fn tan(_: &mut Runtime, x: Single) -> Answer {
    x.tan()
}

fn atn(_: &mut Runtime, x: Single) -> Answer {
    x.atn()
}

fn rnd(runtime: &mut Runtime, x: Single) -> Single {
    runtime.random.rnd(x)
}

fn number_to_text(runtime: &mut Runtime, x: Single) -> Result<Text, Error> {
    Text::copy_of(x.format(runtime.dialect.version).as_bytes())
}

fn text_to_number(runtime: &mut Runtime, text: &[u8]) -> Answer {
    Single::read(text, runtime.dialect.version).0
}

pub(crate) fn overwrite(
    _: &mut Runtime,
    text: &[u8],
    skipped: u8,
    count: u8,
    new: &[u8],
) -> Result<Text, Error> {
    let mut text = Text::copy_of(text)?;
    let replaced = text.iter_mut().skip(skipped.into()).take(count.into());
    replaced.zip(new).for_each(|(old, &new)| *old = new);
    Ok(text)
}
