//! Routines: the runtime's entry points, each described once for all three ways of running.

use crate::native::{Frame, View};
use crate::{Runtime, Stop, Text, Type, Value};
use basicc_numbers::decimal::Decimal;
use basicc_numbers::float23::Float23;
use basicc_numbers::mbf::{Double, Single};

/// An entry point of the runtime. Declare them with [`crate::routines!`].
pub struct Routine {
    /// The name in the IR's text form.
    pub name: &'static str,
    /// The symbol that an object file imports.
    pub symbol: &'static str,
    /// The types of its arguments.
    pub parameters: &'static [Type],
    /// The type of its result.
    pub result: Type,
    /// The least and greatest number that it can return.
    pub range: (f64, f64),
    /// Whether it takes input, so that what follows can differ from run to run.
    pub takes_input: bool,
    /// How the interpreter calls it.
    pub invoke: fn(&mut Runtime, &[Value]) -> Result<Value, Stop>,
    /// Where the JIT finds it. Compiled code passes its [`Frame`], then the arguments, then for a
    /// string result the [`Text`] to put it in.
    pub address: fn() -> *const u8,
}

impl Routine {
    /// Whether a result is within the declared range, on which removing checks relies.
    pub fn can_return(&self, result: &Value) -> bool {
        let number = match *result {
            Value::Integer(number) => number.into(),
            Value::Single(number) => number.to_f64(),
            _ => return true,
        };
        (self.range.0..=self.range.1).contains(&number)
    }
}

impl core::fmt::Debug for Routine {
    fn fmt(&self, formatter: &mut core::fmt::Formatter) -> core::fmt::Result {
        formatter.write_str(self.name)
    }
}

impl PartialEq for Routine {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self, other)
    }
}

impl Eq for Routine {}

impl core::hash::Hash for Routine {
    fn hash<H: core::hash::Hasher>(&self, hasher: &mut H) {
        self.name.hash(hasher);
    }
}

/// Makes routines of ordinary functions.
///
/// A function takes `&mut Runtime` and then [`Parameter`]s. It returns a [`Returned`] type, or a
/// `Result` of one with an error that converts to [`Stop`]. Fields of [`Routine`] can be overridden
/// in braces; the optimiser trusts `range`, so it must be right.
///
/// ```
/// use basicc_runtime::{Error, Runtime, routines};
///
/// routines! {
///     /// The code of a string's last character.
///     pub LAST = last(text: &[u8]) -> u8;
///     /// Whether the program has a seed.
///     pub IS_SEEDED = is_seeded() -> bool { takes_input: true };
/// }
///
/// fn last(_: &mut Runtime, text: &[u8]) -> Result<u8, Error> {
///     text.last().copied().ok_or(Error::ILLEGAL_ARGUMENT)
/// }
///
/// fn is_seeded(runtime: &mut Runtime) -> bool {
///     runtime.seed.is_some()
/// }
///
/// assert_eq!(LAST.range, (0.0, 255.0));
/// ```
#[macro_export]
macro_rules! routines {
    ($(
        $(#[$doc:meta])*
        $visibility:vis $name:ident = $function:ident($($argument:ident: $ty:ty),* $(,)?)
            -> $result:ty $({ $($field:ident: $value:expr),* $(,)? })?;
    )*) => {$(
        $(#[$doc])*
        $visibility static $name: $crate::Routine = {
            use $crate::routine::*;

            #[unsafe(export_name = concat!(module_path!(), "::", stringify!($name)))]
            #[allow(improper_ctypes_definitions, reason = "`()` takes no register")]
            unsafe extern "C" fn native(
                frame: *mut $crate::native::Frame,
                $($argument: <$ty as Parameter>::Raw,)*
                room: <$result as Returned>::Room,
            ) -> <$result as Returned>::Raw {
                // SAFETY: compiled code passes its own frame, and arguments of the declared types.
                unsafe {
                    let runtime = $crate::native::Frame::runtime(frame);
                    let outcome = $function(runtime $(, <$ty>::from_raw($argument))*);
                    $crate::routine::deliver::<$result>(frame, outcome.into_result(), room)
                }
            }

            $crate::Routine {
                $($($field: $value,)*)?
                ..$crate::Routine {
                    name: stringify!($function),
                    symbol: concat!(module_path!(), "::", stringify!($name)),
                    parameters: &[$(<$ty as Parameter>::TYPE),*],
                    result: <$result as Returned>::TYPE,
                    range: <$result as Returned>::RANGE,
                    takes_input: false,
                    invoke: |runtime, values| {
                        let [$($argument),*] = values else { $crate::routine::mistyped() };
                        let outcome = $function(runtime $(, <$ty>::from_value($argument))*);
                        let result = Outcome::<$result>::into_result(outcome)?.into_value();
                        debug_assert!($name.can_return(&result), "{result:?} is out of range");
                        Ok(result)
                    },
                    address: || native as *const u8,
                }
            }
        };
    )*};
}

/// A type that a routine can take. An integer is cut to the width of its parameter.
pub trait Parameter {
    /// The type in the program.
    const TYPE: Type;
    /// The form in which compiled code passes it.
    type Raw;
    /// This type, borrowing for `'a` if it borrows.
    type For<'a>;

    /// Takes an argument from the interpreter.
    fn from_value(value: &Value) -> Self::For<'_>;

    /// Takes an argument from compiled code.
    ///
    /// # Safety
    /// A string must stay where it is, unchanged, for `'a`.
    unsafe fn from_raw<'a>(raw: Self::Raw) -> Self::For<'a>;
}

/// A type that a routine can return. A `bool` becomes -1 or 0.
pub trait Returned {
    /// The type in the program.
    const TYPE: Type;
    /// The least and greatest value of a number.
    const RANGE: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);
    /// The form in which compiled code receives it.
    type Raw;
    /// The extra argument through which compiled code supplies storage for it.
    type Room;

    /// Gives the result to the interpreter.
    fn into_value(self) -> Value;

    /// Gives the result to compiled code.
    ///
    /// # Safety
    /// `room` must be valid for writing.
    unsafe fn into_raw(self, room: Self::Room) -> Self::Raw;
}

/// What a routine's function returns: a `T`, or a `Result` of one.
pub trait Outcome<T> {
    /// The result, or why the program stops.
    fn into_result(self) -> Result<T, Stop>;
}

impl<T: Returned> Outcome<T> for T {
    fn into_result(self) -> Result<T, Stop> {
        Ok(self)
    }
}

impl<T: Returned, E: Into<Stop>> Outcome<T> for Result<T, E> {
    fn into_result(self) -> Result<T, Stop> {
        self.map_err(Into::into)
    }
}

/// Returns a result to compiled code, or leaves that code for good.
///
/// # Safety
/// As for [`Returned::into_raw`] and [`Frame::escape`].
#[doc(hidden)]
#[inline(always)]
pub unsafe fn deliver<T: Returned>(
    frame: *mut Frame,
    result: Result<T, Stop>,
    room: T::Room,
) -> T::Raw {
    // SAFETY: the caller's promise. No `Returned` type has a destructor for the escape to skip.
    unsafe { result.unwrap_or_else(|stop| Frame::escape(frame, stop)).into_raw(room) }
}

#[doc(hidden)]
pub fn mistyped() -> ! {
    unreachable!("the typed program calls a routine with the wrong arguments")
}

macro_rules! scalar {
    ($ty:ty, $variant:ident, $raw:ty, $decode:expr, $encode:expr, $unwrap:expr, $wrap:expr $(, $range:expr)?) => {
        impl Parameter for $ty {
            const TYPE: Type = Type::$variant;
            type Raw = $raw;
            type For<'a> = Self;

            fn from_value(value: &Value) -> Self {
                let Value::$variant(value) = value else { mistyped() };
                $unwrap(*value)
            }

            #[inline]
            unsafe fn from_raw<'a>(raw: $raw) -> Self::For<'a> {
                $decode(raw)
            }
        }

        impl Returned for $ty {
            const TYPE: Type = Type::$variant;
            $(const RANGE: (f64, f64) = $range;)?
            type Raw = $raw;
            type Room = ();

            fn into_value(self) -> Value {
                Value::$variant($wrap(self))
            }

            #[inline]
            unsafe fn into_raw(self, (): ()) -> $raw {
                $encode(self)
            }
        }
    };
}

macro_rules! integers {
    ($($ty:ty),*) => {$(
        scalar!(
            $ty, Integer, i64, |raw| raw as $ty, i64::from, |value| value as $ty, i32::from,
            (<$ty>::MIN as f64, <$ty>::MAX as f64)
        );
    )*};
}

macro_rules! opaque_numbers {
    ($($ty:ident),*) => {$(
        scalar!($ty, $ty, u64, $ty::from_bits, $ty::to_bits, $ty::from, $ty::from);
    )*};
}

integers!(u8, i16, u16, i32);
opaque_numbers!(Double, Decimal);
scalar!(
    Float23,
    Float23,
    u64,
    |raw| Float23::from_held(f64::from_bits(raw)),
    |number: Float23| number.to_held().to_bits(),
    Float23::from,
    Float23::from
);
scalar!(Single, Single, f64, Single::from_exact, Single::to_f64, Single::from, Single::from);
scalar!(
    bool,
    Integer,
    i64,
    |raw| raw != 0,
    |truth| -i64::from(truth),
    |value| value != 0,
    |truth| -i32::from(truth),
    (-1.0, 0.0)
);

impl Parameter for &[u8] {
    const TYPE: Type = Type::Text;
    type Raw = View;
    type For<'a> = &'a [u8];

    fn from_value(value: &Value) -> &[u8] {
        let Value::Text(bytes) = value else { mistyped() };
        bytes
    }

    #[inline]
    unsafe fn from_raw<'a>(view: View) -> Self::For<'a> {
        // SAFETY: the caller's promise.
        unsafe { view.bytes() }
    }
}

impl Returned for Text {
    const TYPE: Type = Type::Text;
    type Raw = View;
    type Room = *mut Text;

    fn into_value(self) -> Value {
        Value::Text(self.to_vec())
    }

    unsafe fn into_raw(self, room: *mut Text) -> View {
        // SAFETY: the caller's promise.
        unsafe {
            Text::bytes_in(room).copy_from_nonoverlapping(self.as_ptr(), self.len());
            Text::finish(room, self.len())
        }
    }
}

/// A string result that is copied from where it lies, without first filling a [`Text`].
pub(crate) struct Lent(View);

impl Lent {
    /// # Safety
    /// A routine's function must return this at once, and the bytes must outlast the call.
    #[inline]
    pub unsafe fn of(bytes: &[u8]) -> Result<Self, crate::Error> {
        let length = bytes.len().try_into().map_err(|_| crate::Error::STRING_TOO_LONG)?;
        Ok(Self(View::new(bytes.as_ptr(), length)))
    }
}

impl Returned for Lent {
    const TYPE: Type = Type::Text;
    type Raw = View;
    type Room = *mut Text;

    fn into_value(self) -> Value {
        // SAFETY: the promise made to `of`.
        Value::Text(unsafe { self.0.bytes() }.to_vec())
    }

    #[inline]
    unsafe fn into_raw(self, room: *mut Text) -> View {
        // SAFETY: that promise, and the caller's. The bytes may lie in the room itself.
        unsafe {
            let (start, length) = (self.0.start(), self.0.length());
            Text::bytes_in(room).copy_from(start, length);
            Text::finish(room, length)
        }
    }
}

impl Returned for () {
    const TYPE: Type = Type::Unit;
    type Raw = ();
    type Room = ();

    fn into_value(self) -> Value {
        Value::Unit
    }

    unsafe fn into_raw(self, (): ()) {}
}
