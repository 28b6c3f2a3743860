//! The operations, each with its operands in brackets.

use crate::formats::CAN_WARN;
use crate::{ArrayId, Format, FunctionId, GlobalId, Module, Operation, Relation, Tagged, Type};
use basicc_numbers::mbf::Version;
use basicc_runtime::dialects::microsoft::functions::RND;
use basicc_runtime::{Error, Role, Routine};

/// Every integer up to this size is exact in single precision.
pub const WHOLE_LIMIT: i64 = 1 << 24;

/// The bit that is set in the size of a whole beyond [`WHOLE_LIMIT`]. See [`Op::Whole`].
pub const WHOLE_MARK: i64 = 1 << 28;

/// What an instruction does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// A constant, as its bits: those of an `i64` for an integer, and of an `f64` for a single.
    Constant(u64),
    /// The view of one of [`crate::Module::literals`].
    Literal(u32),

    /// `(a, b)` Unchecked arithmetic on machine integers.
    Machine(Machine),
    /// `(a, b)` Single-precision arithmetic, rounded and raising errors as the original did.
    Float(Arithmetic, Guards),
    /// `(a, b)` The same on *wholes*; [`Arithmetic::Divide`] gives the floor of the quotient.
    ///
    /// A whole is a single without a fraction, held in an integer. Up to [`WHOLE_LIMIT`] in size
    /// it is that integer. Beyond, it is the `f64` bits of its size with bit 28 set, negated for a
    /// negative number. Wholes therefore compare and negate as integers do, and a machine sum,
    /// difference or product of two is right whenever it lands within the limit.
    Whole(Arithmetic, Proved),
    /// `(a, b, floor)` Not zero if the single-precision quotient of two wholes has a fraction.
    /// `floor` is their [`Op::Whole`] quotient, which has raised any error.
    Fraction(Proved),
    /// `(a)` The negative of an integer or single.
    Negate,
    /// `(a)` The size of an integer or single.
    Absolute,
    /// `(a)` The integer -1, 0 or 1, by the sign of an integer or single.
    Sign,
    /// `(a)` A single without its fraction, rounded down.
    Floor,
    /// `(a)` A single without its fraction, rounded as BASIC-80 does.
    Nearest,
    /// `(a)` The floor of a single, as a whole.
    ToWhole(Size),
    /// `(a)` A whole as a single.
    ToSingle(Size),
    /// `(operands..)` An operation of another format. The routine defines it, and does its unusual
    /// cases.
    Inline(Format, Operation, &'static Routine),
    /// `(operands..)` The same on *tagged* numbers, which are held in integers.
    ///
    /// A whole number within [`Format::whole_limit`] is *plain*: it is that integer. Any other is
    /// *boxed*: it is [`crate::BOX_MARK`] plus its bits. So any number can be tagged, and a machine
    /// sum is right whenever it lands within the limit.
    Tagged(Tagged),
    /// `(a)` A number as a tagged one.
    Tag(Format),
    /// `(a)` The reverse. One that is small is plain.
    Untag(Format, Size),
    /// `(arguments..)` Calls a routine whose result depends on nothing else.
    Pure(&'static Routine),
    /// `(arguments..)` The same, unless the result is in the cache that the array is for. An
    /// integer can stand for an argument, as a whole or a tagged number.
    Recall(&'static Routine, ArrayId),
    /// Works out a routine's results for the arguments in an array, which is laid out as a
    /// [`basicc_numbers::mbf::Batch`].
    Foresee(&'static Routine, ArrayId),
    /// `(arguments.., slot)` Calls the routine, unless that slot of the batch has the same arguments.
    Foreseen(&'static Routine, ArrayId),
    /// The next of the Microsoft dialects' random numbers, as an integer that counts in 2^-32.
    Draw,
    /// `(draw)` Such a number as a single.
    Drawn,
    /// `(draw, count, offset)` `INT(count * draw + offset)` in single precision, of small integers.
    /// The offset is not negative.
    Pick,
    /// `(index)` An entry of a table, which must exist.
    Lookup(Table),
    /// `(a)` The same 64 bits as another type.
    Reinterpret,
    /// `(a, b)` The integer -1 if two integers, singles or texts stand in the relation, else 0.
    Compare(Relation),
    /// `(a, low, high)` Raises the error unless `low <= a <= high`. `low` is never above `high`.
    Check(Error),
    /// `(a, low, high)` A check that the next [`Op::Check`] of `a` implies. It is only made when a
    /// check fails before then, to see which error comes first, or when an operation on the way
    /// cannot do without it: see [`Op::lets_checks_wait`].
    DeferredCheck(Error),

    /// A global that is not a text.
    Load(GlobalId),
    /// `(value)` Sets a global that is not a text.
    Store(GlobalId),
    /// Zeroes the globals and fixed arrays, and frees the other arrays.
    Clear,
    /// The address of an array of fixed length.
    FixedArray(ArrayId),
    /// `(count)` The address of new storage for an array. Raises out of memory.
    Allocate(ArrayId),
    /// Frees an array's storage.
    Release(ArrayId),
    /// `(address, ordinal)` An element that is not a text.
    LoadElement(ArrayId),
    /// `(address, ordinal, value)` Sets an element that is not a text.
    StoreElement(ArrayId),

    /// The room of a text global.
    TextGlobal(GlobalId),
    /// `(address, ordinal)` The room of a text element.
    TextElement(ArrayId),
    /// The room of one of the function's scratch buffers.
    Scratch(u32),
    /// `(room)` The view of what a room holds.
    ReadText,
    /// `(room, text)` Copies a text into a room, and gives the view of the copy.
    WriteText,
    /// `(room, a, b)` Joins two texts into a room, and gives the view. Raises string too long.
    Join,
    /// `(text)` The length.
    Length,
    /// `(text)` The first byte, which must exist.
    FirstCode,
    /// `(code)` The text of the one byte that is an integer's lowest.
    Character,
    /// `(text, skip, count)` Part of a text, which must lie within it.
    Slice,

    /// `(arguments..)` Calls the runtime. For a text result, a room follows the arguments.
    Call(&'static Routine),
    /// Calls a user function. For a text result, it takes a room.
    Invoke(FunctionId),
}

/// The operations on machine integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Machine {
    Add,
    Subtract,
    Multiply,
    /// Cuts toward zero. The divisor is not zero, and both operands fit in 31 bits.
    Divide,
    /// What [`Self::Divide`] leaves.
    Remainder,
    /// The same, of operands that are not negative.
    Modulo,
    And,
    Or,
    Xor,
    Minimum,
}

/// The four operations of single precision.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
}

/// What it takes to turn the hardware's result into the original's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Guards {
    /// The result can need rounding to 24 bits.
    pub rounding: bool,
    /// Sizes can be subtracted, which the original now and then rounds differently.
    pub cancellation: bool,
    /// The result can lie near or beyond the ends of the format's range.
    pub range: bool,
}

impl Arithmetic {
    /// The machine operation that gives the same on small wholes, if one does.
    pub fn on_integers(self) -> Option<Machine> {
        match self {
            Self::Add => Some(Machine::Add),
            Self::Subtract => Some(Machine::Subtract),
            Self::Multiply => Some(Machine::Multiply),
            Self::Divide => None,
        }
    }
}

impl Guards {
    /// What `arithmetic` needs when nothing is known about its operands.
    pub fn all(arithmetic: Arithmetic) -> Self {
        let cancellation = matches!(arithmetic, Arithmetic::Add | Arithmetic::Subtract);
        Self { rounding: true, cancellation, range: true }
    }
}

/// What is known about an operation on wholes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Proved {
    /// The operands and result are within [`WHOLE_LIMIT`], and a divisor is positive.
    pub fits: bool,
    /// The result is not negative, nor is a dividend.
    pub nonnegative: bool,
    /// It cannot raise an error.
    pub harmless: bool,
}

/// What is known about the size of a whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Size {
    /// It is within [`WHOLE_LIMIT`].
    Small,
    /// Nothing.
    Any,
}

/// Integers or singles that were worked out while compiling.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Table {
    /// Which of [`Module::literals`] has them, in eight bytes each.
    pub literal: u32,
    /// The index of the first.
    pub first: i32,
}

impl Table {
    /// Their bits, as in [`Op::Constant`].
    pub fn entries(self, module: &Module) -> impl ExactSizeIterator<Item = u64> {
        let bytes = &module.literals[self.literal as usize];
        bytes.as_chunks().0.iter().map(|&entry| u64::from_le_bytes(entry))
    }
}

impl Op {
    /// The constant integer `value`.
    pub fn integer(value: i64) -> Self {
        Self::Constant(value as u64)
    }

    /// The constant `number`, as an integer or a single.
    pub fn number(number: f64, ty: Type) -> Self {
        // Adding zero turns -0.0 into 0.0.
        if ty == Type::Single {
            Self::Constant((number + 0.0).to_bits())
        } else {
            Self::integer(number as i64)
        }
    }

    /// Whether it can raise an error.
    pub fn can_fail(self) -> bool {
        match self {
            Self::Float(_, guards) => guards.range,
            Self::Whole(_, proved) => !proved.harmless,
            Self::Check(_) | Self::DeferredCheck(_) | Self::Allocate(_) | Self::Join => true,
            Self::Call(_) | Self::Invoke(_) | Self::Pure(_) | Self::Recall(..) => true,
            Self::Foreseen(..) => true,
            Self::Inline(format, operation, _) | Self::Tagged(Tagged { format, operation, .. }) => {
                format.can_fail(operation)
            }
            _ => false,
        }
    }

    /// Whether it can print a message and go on, so that it must run as often as the program says.
    pub(crate) fn can_warn(self, version: Version) -> bool {
        let is_arithmetic = match self {
            Self::Pure(routine) => CAN_WARN.contains(&routine),
            _ => matches!(self, Self::Float(..) | Self::Whole(..) | Self::Inline(..)),
        };
        version.saturates() && is_arithmetic && self.can_fail()
    }

    /// Whether it may run before the branches and checks that lead to it have been passed. What is
    /// proved about an operation only holds after them, and its slow path takes that on trust.
    pub fn can_run_early(self) -> bool {
        let has_slow_path = match self {
            Self::Float(_, guards) => guards.cancellation,
            Self::Whole(..) | Self::Fraction(_) => true,
            _ => false,
        };
        !(has_slow_path || self.can_fail() || self.writes() || self.relies_on_checks())
    }

    /// Whether an [`Op::DeferredCheck`] can wait until after it.
    pub fn lets_checks_wait(self) -> bool {
        matches!(self, Self::Check(_) | Self::DeferredCheck(_)) || self.can_run_early()
    }

    /// Whether it is compiled as a call, even when all goes well.
    pub fn calls(self) -> bool {
        match self {
            Self::Pure(_) | Self::Recall(..) => true,
            Self::Call(routine) => !matches!(routine.role(), Role::Windowed(_)),
            _ => {
                self.writes()
                    && !matches!(self, Self::Store(_) | Self::StoreElement(_) | Self::Draw)
            }
        }
    }

    /// The routines that its code may call, other than those of single precision's arithmetic.
    pub fn routines(self) -> Vec<&'static Routine> {
        match self {
            Self::Call(routine)
            | Self::Pure(routine)
            | Self::Recall(routine, _)
            | Self::Foreseen(routine, _)
            | Self::Inline(.., routine) => vec![routine],
            Self::Draw => vec![&RND],
            Self::Tagged(tagged) => tagged.format.routines().map(|row| row.1).collect(),
            _ => Vec::new(),
        }
    }

    /// Whether it can change anything.
    pub fn writes(self) -> bool {
        use Op::*;
        matches!(
            self,
            Store(_)
                | Clear
                | Allocate(_)
                | Release(_)
                | StoreElement(_)
                | WriteText
                | Join
                | Call(_)
                | Invoke(_)
                | Foresee(..)
                | Draw
        )
    }

    /// Whether it looks at memory, given the type of its first operand.
    pub fn reads(self, operand: Option<Type>) -> bool {
        match self {
            Self::Load(_) | Self::LoadElement(_) | Self::ReadText | Self::FirstCode => true,
            Self::Foreseen(..) => true,
            Self::Compare(_) => operand == Some(Type::Text),
            _ => self.writes(),
        }
    }

    /// Whether it is only safe after the checks that come before it.
    fn relies_on_checks(self) -> bool {
        use Op::*;
        matches!(
            self,
            Machine(self::Machine::Divide | self::Machine::Remainder | self::Machine::Modulo)
                | LoadElement(_)
                | Lookup(_)
                | ReadText
                | FirstCode
                | Slice
        )
    }
}

impl Machine {
    /// The result, or `None` for a division by zero or an overflow.
    pub fn apply(self, a: i64, b: i64) -> Option<i64> {
        match self {
            Self::Add => a.checked_add(b),
            Self::Subtract => a.checked_sub(b),
            Self::Multiply => a.checked_mul(b),
            Self::Divide => a.checked_div(b),
            Self::Remainder | Self::Modulo => a.checked_rem(b),
            Self::And => Some(a & b),
            Self::Or => Some(a | b),
            Self::Xor => Some(a ^ b),
            Self::Minimum => Some(a.min(b)),
        }
    }
}
