//! Double precision.
//!
//! A program's Double is a [`Number`], so that it can also carry the single that INT or VAL may
//! give. [`WIDEN`] makes it a true double, which is all that variables hold.

use crate::dialects::microsoft::items::Item;
use crate::dialects::microsoft::{data, input};
use crate::routine::{Parameter, Returned};
use crate::{Error, Runtime, Stop, Text, Type, Value, routines};
use basicc_numbers::mbf::{self, Double, Number, Operation, Single, Version, basic_80};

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

fn narrow(runtime: &mut Runtime, x: Number) -> Result<Single, Stop> {
    runtime.settle(x.narrowed())
}

#[inline]
fn double_add(runtime: &mut Runtime, left: Number, right: Number) -> Result<Number, Stop> {
    runtime.settle(Operation::Add.on_numbers(left, right, runtime.dialect.version))
}

#[inline]
fn double_subtract(runtime: &mut Runtime, left: Number, right: Number) -> Result<Number, Stop> {
    runtime.settle(Operation::Subtract.on_numbers(left, right, runtime.dialect.version))
}

#[inline]
fn double_multiply(runtime: &mut Runtime, left: Number, right: Number) -> Result<Number, Stop> {
    runtime.settle(Operation::Multiply.on_numbers(left, right, runtime.dialect.version))
}

#[inline]
fn double_divide(runtime: &mut Runtime, left: Number, right: Number) -> Result<Number, Stop> {
    runtime.settle(Operation::Divide.on_numbers(left, right, runtime.dialect.version))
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

fn double_floor(runtime: &mut Runtime, x: Number) -> Answer {
    if runtime.dialect.version == Version::Basic80 { basic_80::floor(x) } else { x.floor() }
}

fn double_truncate(runtime: &mut Runtime, x: Number) -> Answer {
    let size = double_floor(runtime, x.abs())?;
    Ok(if x.is_negative() { size.negate() } else { size })
}

fn truncate(_: &mut Runtime, x: Single) -> Result<Single, mbf::Error> {
    Number::Single(x).truncate()?.to_single()
}

fn double_to_text(runtime: &mut Runtime, x: Number) -> Result<Text, Error> {
    Text::copy_of(x.format_in(runtime.dialect.version).as_bytes())
}

/// BASIC-80 looks for the sign after any blanks.
fn text_to_double(runtime: &mut Runtime, text: &[u8]) -> Result<Number, Stop> {
    let version = runtime.dialect.version;
    let start = if version == Version::Basic80 { text.trim_ascii_start() } else { text };
    let number = Number::read_in(start, version, !text.is_empty()).0;
    runtime.settle(number)
}

fn input_double(runtime: &mut Runtime) -> Result<Double, Error> {
    input::take(runtime, |text| item(text, Version::Extended))
}

fn read_double(runtime: &mut Runtime) -> Result<Double, Error> {
    let version = runtime.dialect.version;
    data::take_double(runtime, |text| item(text, version))
}

fn item(text: &[u8], version: Version) -> Item<Double> {
    let (value, length) = Number::read_in(text, version, true);
    (value.map(Number::to_double).map_err(|excess| excess.error.into()), length)
}
