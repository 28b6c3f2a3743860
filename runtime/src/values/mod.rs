//! The types that programs compute with, and their values.

pub mod text;

use alloc::vec::Vec;
use basicc_numbers::decimal::Decimal;
use basicc_numbers::float23::Float23;
use basicc_numbers::mbf::{Double, Single};

/// The type of an expression, a variable or a routine's parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Type {
    /// No value.
    Unit,
    /// A machine integer, of up to 32 bits. Dialects bound it with explicit checks.
    Integer,
    /// Microsoft's single precision.
    Single,
    /// Microsoft's double precision.
    Double,
    /// SCELBAL's floating point.
    Float23,
    /// MicroWorld's decimal floating point.
    Decimal,
    /// A string of up to 255 bytes.
    Text,
}

/// A constant, or a value in the interpreter. There is one variant for each [`Type`].
#[derive(Clone, Debug, PartialEq)]
#[expect(missing_docs, reason = "`Type` describes the variants")]
pub enum Value {
    Unit,
    Integer(i32),
    Single(Single),
    Double(Double),
    Float23(Float23),
    Decimal(Decimal),
    Text(Vec<u8>),
}

impl Value {
    /// What a variable of the type holds before it is assigned.
    pub fn zero(ty: Type) -> Self {
        match ty {
            Type::Unit => Self::Unit,
            Type::Integer => Self::Integer(0),
            Type::Single => Self::Single(Single::default()),
            Type::Double => Self::Double(Double::default()),
            Type::Float23 => Self::Float23(Float23::default()),
            Type::Decimal => Self::Decimal(Decimal::default()),
            Type::Text => Self::Text(Vec::new()),
        }
    }

    /// The value's type.
    pub fn ty(&self) -> Type {
        match self {
            Self::Unit => Type::Unit,
            Self::Integer(_) => Type::Integer,
            Self::Single(_) => Type::Single,
            Self::Double(_) => Type::Double,
            Self::Float23(_) => Type::Float23,
            Self::Decimal(_) => Type::Decimal,
            Self::Text(_) => Type::Text,
        }
    }
}
