//! Double precision.
//!
//! A program's Double is a [`Number`], so that it can also carry the single that INT or VAL may
//! give. [`WIDEN`] makes it a true double, which is all that variables hold.

use crate::dialects::microsoft::items::Item;
use crate::dialects::microsoft::{data, input};
use crate::routine::{Parameter, Returned};
use crate::{Error, Runtime, Text, Type, Value, routines};
use basicc_numbers::mbf::{self, Double, Number, Single};

routines! {
    /// A single as an operand, still in single precision.
    pub CARRY = carry_single(x: Single) -> Number;
    /// CDBL.
    pub WIDEN = widen(x: Number) -> Double;
    /// CDBL of a single.
    pub WIDEN_SINGLE = widen_single(x: Single) -> Double;
    /// CSNG.
    pub NARROW = narrow(x: Number) -> Single;
    /// The sum.
    pub ADD = double_add(left: Number, right: Number) -> Number;
    /// The difference.
    pub SUBTRACT = double_subtract(left: Number, right: Number) -> Number;
    /// The product.
    pub MULTIPLY = double_multiply(left: Number, right: Number) -> Number;
    /// The quotient.
    pub DIVIDE = double_divide(left: Number, right: Number) -> Number;
    /// -1, 0 or 1, as the first is below, equal to or above the second.
    pub COMPARE = double_compare(left: Number, right: Number) -> i16 { range: (-1.0, 1.0) };
    /// The negative.
    pub NEGATE = double_negate(x: Number) -> Number;
    /// ABS.
    pub ABS = double_abs(x: Number) -> Number;
    /// INT.
    pub INT = double_floor(x: Number) -> Number;
    /// FIX.
    pub FIX = double_truncate(x: Number) -> Number;
    /// FIX of a single.
    pub FIX_SINGLE = truncate(x: Single) -> Single;
    /// STR$.
    pub STR = double_to_text(x: Number) -> Text;
    /// VAL.
    pub VAL = text_to_double(text: &[u8]) -> Number;
    /// Takes the reply's next item.
    pub INPUT = input_double() -> Double;
    /// Reads the next item of DATA.
    pub READ = read_double() -> Double;
}

impl Parameter for Number {
    const TYPE: Type = Type::Double;
    type Raw = u64;
    type For<'a> = Self;

    fn from_value(value: &Value) -> Self {
        Self::from_bits(Double::from_value(value).to_bits())
    }

    #[inline]
    unsafe fn from_raw<'a>(raw: u64) -> Self::For<'a> {
        Self::from_bits(raw)
    }
}

impl Returned for Number {
    const TYPE: Type = Type::Double;
    type Raw = u64;
    type Room = ();

    fn into_value(self) -> Value {
        Value::Double(Double::from_bits(self.to_bits()))
    }

    #[inline]
    unsafe fn into_raw(self, (): ()) -> u64 {
        self.to_bits()
    }
}

type Answer = Result<Number, mbf::Error>;

fn carry_single(_: &mut Runtime, x: Single) -> Number {
    Number::Single(x)
}

fn widen(_: &mut Runtime, x: Number) -> Double {
    x.to_double()
}

fn widen_single(_: &mut Runtime, x: Single) -> Double {
    Double::from_single(x)
}

fn narrow(_: &mut Runtime, x: Number) -> Result<Single, mbf::Error> {
    x.to_single()
}

#[inline]
fn double_add(_: &mut Runtime, left: Number, right: Number) -> Answer {
    left.plus(right)
}

#[inline]
fn double_subtract(_: &mut Runtime, left: Number, right: Number) -> Answer {
    left.minus(right)
}

#[inline]
fn double_multiply(_: &mut Runtime, left: Number, right: Number) -> Answer {
    left.times(right)
}

#[inline]
fn double_divide(_: &mut Runtime, left: Number, right: Number) -> Answer {
    left.divided_by(right)
}

fn double_compare(_: &mut Runtime, left: Number, right: Number) -> i16 {
    left.compare(right) as i16
}

fn double_negate(_: &mut Runtime, x: Number) -> Number {
    x.negate()
}

fn double_abs(_: &mut Runtime, x: Number) -> Number {
    x.abs()
}

fn double_floor(_: &mut Runtime, x: Number) -> Answer {
    x.floor()
}

fn double_truncate(_: &mut Runtime, x: Number) -> Answer {
    x.truncate()
}

fn truncate(_: &mut Runtime, x: Single) -> Result<Single, mbf::Error> {
    Number::Single(x).truncate()?.to_single()
}

fn double_to_text(_: &mut Runtime, x: Number) -> Result<Text, Error> {
    Text::copy_of(x.format().as_bytes())
}

fn text_to_double(_: &mut Runtime, text: &[u8]) -> Answer {
    if text.is_empty() { Ok(Number::Single(Single::ZERO)) } else { Number::read_as_double(text).0 }
}

fn input_double(runtime: &mut Runtime) -> Result<Double, Error> {
    input::take(runtime, item)
}

fn read_double(runtime: &mut Runtime) -> Result<Double, Error> {
    data::take(runtime, item)
}

fn item(text: &[u8]) -> Item<Double> {
    let (value, length) = Number::read_as_double(text);
    (value.map(Number::to_double).map_err(Error::from), length)
}
