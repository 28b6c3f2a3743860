//! The number formats that no hardware has, and which routines do their arithmetic.
//!
//! The typed program only calls those routines. Knowing what they mean lets the compiler share
//! their results, do their usual cases in line, and count in machine integers.

use crate::{Op, Type};
use basicc_numbers::float23::Float23;
use basicc_runtime::Routine;
use basicc_runtime::dialects::microsoft::disk_basic::numbers as double;
use basicc_runtime::dialects::microsoft::functions as single;
use basicc_runtime::dialects::microsoft::mbasic::functions as basic_80;
use basicc_runtime::dialects::microworld::arithmetic as decimal;
use basicc_runtime::dialects::scelbal::{arithmetic as float23, arrays};

/// What is added to the bits of a number that an integer holds, but does not equal. See
/// [`Op::Tagged`].
pub const BOX_MARK: i64 = 1 << 49;

/// A number format other than single precision.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "`Type` describes the variants")]
pub enum Format {
    Double,
    Float23,
    Decimal,
}

/// An operation of a [`Format`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Operation {
    Add,
    Subtract,
    Multiply,
    /// Of tagged numbers, it may give the floor of the quotient instead.
    Divide,
    /// An integer that is below, at or above zero as the first number is to the second.
    Order,
    Negate,
    Absolute,
    Sign,
    /// INT.
    Floor,
    /// The whole part, as an integer.
    ToInteger,
    /// To a double, from a single or from a double that may be carrying one.
    Widen,
    /// From a double to a single.
    Narrow,
    /// Of tagged numbers only: the order of their quotient and its floor.
    Excess,
    /// The same the other way round, which is not always the opposite.
    Shortfall,
}

/// An operation on tagged numbers: see [`Op::Tagged`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Tagged {
    /// The format that they stand for.
    pub format: Format,
    /// What it does.
    pub operation: Operation,
    /// Which operands are known not to be boxed.
    pub plain: [bool; 2],
}

#[rustfmt::skip]
static OPERATIONS: &[(Format, Operation, &Routine)] = {
    use {Format::*, Operation::*};
    &[
        (Double, Add, &double::ADD), (Double, Subtract, &double::SUBTRACT),
        (Double, Multiply, &double::MULTIPLY), (Double, Order, &double::COMPARE),
        (Double, Negate, &double::NEGATE), (Double, Absolute, &double::ABS),
        (Double, Widen, &double::WIDEN), (Double, Widen, &double::WIDEN_SINGLE),
        (Double, Narrow, &double::NARROW),

        (Float23, Add, &float23::ADD), (Float23, Subtract, &float23::SUBTRACT),
        (Float23, Multiply, &float23::MULTIPLY), (Float23, Divide, &float23::DIVIDE),
        (Float23, Order, &float23::COMPARE), (Float23, Absolute, &float23::ABSOLUTE),
        (Float23, Sign, &float23::SIGN), (Float23, Floor, &float23::FLOOR),
        (Float23, ToInteger, &float23::FIX),

        (Decimal, Add, &decimal::ADD), (Decimal, Subtract, &decimal::SUBTRACT),
        (Decimal, Multiply, &decimal::MULTIPLY), (Decimal, Divide, &decimal::DIVIDE),
        (Decimal, Order, &decimal::COMPARE), (Decimal, Negate, &decimal::NEGATE),
        (Decimal, Absolute, &decimal::ABSOLUTE), (Decimal, Floor, &decimal::TRUNCATE),
        (Decimal, ToInteger, &decimal::TO_INTEGER),
    ]
};

/// The other routines whose results depend on their arguments alone.
#[rustfmt::skip]
static PURE: &[&Routine] = &[
    &single::SQR, &single::POWER, &single::LOG, &single::EXP,
    &single::SIN, &single::COS, &single::TAN, &single::ATN,
    &basic_80::SQR, &basic_80::POWER, &basic_80::LOG, &basic_80::EXP,
    &basic_80::SIN, &basic_80::COS, &basic_80::TAN,
    &double::DIVIDE, &double::INT, &double::FIX, &double::FIX_SINGLE, &double::CARRY,
    &float23::POWER, &float23::SQUARE_ROOT, &arrays::SPLICE,
    &decimal::SQUARE_ROOT, &decimal::SINE, &decimal::COSINE,
    &decimal::POWER_OF_TEN, &decimal::LOGARITHM,
];

/// Those of them that can overflow or divide by zero, which BASIC-80 only warns of.
pub(crate) static CAN_WARN: &[&Routine] =
    &[&basic_80::POWER, &basic_80::EXP, &basic_80::TAN, &double::DIVIDE];

/// The operation that does what a call of `routine` does.
pub(crate) fn meaning(routine: &'static Routine) -> Op {
    match OPERATIONS.iter().find(|row| row.2 == routine) {
        Some(&(format, operation, _)) => Op::Inline(format, operation, routine),
        None if PURE.contains(&routine) => Op::Pure(routine),
        None => Op::Call(routine),
    }
}

impl Tagged {
    /// Whether it is the order of two plain numbers, which is their difference.
    pub fn is_difference(self) -> bool {
        self.operation == Operation::Order && self.plain == [true; 2]
    }
}

impl Format {
    /// The format of a type whose numbers can be tagged.
    pub fn tagging(ty: Type) -> Option<Self> {
        match ty {
            Type::Float23 => Some(Self::Float23),
            Type::Decimal => Some(Self::Decimal),
            _ => None,
        }
    }

    /// The type of its numbers.
    pub fn ty(self) -> Type {
        match self {
            Self::Double => Type::Double,
            Self::Float23 => Type::Float23,
            Self::Decimal => Type::Decimal,
        }
    }

    /// The routines that do its operations.
    pub fn routines(self) -> impl Iterator<Item = (Operation, &'static Routine)> {
        OPERATIONS.iter().filter(move |row| row.0 == self).map(|row| (row.1, row.2))
    }

    /// The routine that does one of its operations.
    pub fn routine(self, operation: Operation) -> &'static Routine {
        self.routines().find(|row| row.0 == operation).expect("the format has that operation").1
    }

    /// The form in which compiled code holds the number that has these bits.
    pub fn held(self, bits: u64) -> u64 {
        if self == Self::Float23 { Float23::from_bits(bits).to_held().to_bits() } else { bits }
    }

    /// So many of that form's lowest bits are zero, and are left out of a box.
    pub fn unused_bits(self) -> u32 {
        if self == Self::Float23 { 16 } else { 0 }
    }

    /// Sums, differences and products of whole numbers are exact up to this size.
    pub fn whole_limit(self) -> i64 {
        if self == Self::Decimal { 999_999 } else { (1 << 21) - 1 }
    }

    /// Rounding does not carry a quotient to a whole number that is more than one part in so many
    /// away.
    pub fn resolution(self) -> i64 {
        if self == Self::Decimal { 1 << 16 } else { 1 << 19 }
    }

    /// Whether one of its operations can raise an error.
    pub(crate) fn can_fail(self, operation: Operation) -> bool {
        use Operation::*;
        match operation {
            Add | Subtract | Multiply => self != Self::Float23,
            Floor => self == Self::Float23,
            Order | Negate | Absolute | Sign | Widen => false,
            Divide | ToInteger | Narrow | Excess | Shortfall => true,
        }
    }
}
