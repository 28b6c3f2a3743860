//! Typed expressions. Operands are evaluated in order, and conversions are explicit.

use crate::Span;
use crate::{ArrayId, Error, FunctionId, Type, Value, VariableId};
use basicc_numbers::mbf::Single;
use basicc_runtime::Routine;
use std::cmp::Ordering;
use std::ops::RangeInclusive;

/// An expression. Its own errors are reported at the end of its span.
#[derive(Clone, Debug)]
pub struct Expr {
    /// What it computes.
    pub kind: ExprKind,
    /// The type of its value.
    pub ty: Type,
    /// The source that it came from.
    pub span: Span,
}

/// What an expression computes.
#[derive(Clone, Debug)]
pub enum ExprKind {
    /// A constant.
    Constant(Value),
    /// The value in a place.
    Load(Place),
    /// Locates the place, evaluates the expression, and stores. Has no value.
    Assign(Place, Box<Expr>),
    /// Locates an element as [`Self::Load`] does, and gives its ordinal in the array as an Integer.
    /// The first subscript varies fastest.
    Ordinal(ArrayId, Vec<Expr>),
    /// How many elements an array has, as an Integer; 0 while it has no dimensions.
    Count(ArrayId),
    /// An operator on its operands.
    Operate(Operator, Vec<Expr>),
    /// An Integer, or the floor of a Single, as an Integer; the error if that is out of range.
    /// The range of a Single must lie within ±2^24.
    Bounded(Box<Expr>, RangeInclusive<i32>, Error),
    /// A call of the runtime.
    Call(&'static Routine, Vec<Expr>),
    /// Evaluates a function's body. Arguments are passed by assigning, inside [`Self::Preserve`].
    Invoke(FunctionId),
    /// Evaluates the expression, then gives the variables back the values that they had before.
    Preserve(Vec<VariableId>, Box<Expr>),
    /// Evaluates each expression; the value is that of the last.
    Sequence(Vec<Expr>),
    /// Evaluates the second expression if the first, an Integer or Single, is not zero, and
    /// otherwise the third.
    Choose(Box<[Expr; 3]>),
    /// Raises an error. It can stand for a value of any type.
    Raise(Error),
    /// Inside [`super::Loop::again`], the loop's limit.
    LoopLimit,
    /// Inside [`super::Loop::again`], the loop's step.
    LoopStep,
}

/// Somewhere to keep a value.
#[derive(Clone, Debug)]
pub enum Place {
    /// A simple variable.
    Variable(VariableId),
    /// An element, by Integer subscripts. Once they are all evaluated, an array without dimensions
    /// gets [`super::DEFAULT_BOUND`] for each; then a wrong count or size is a subscript error.
    Element(ArrayId, Vec<Expr>),
    /// An element, by its Integer ordinal. One that the array does not have is a subscript error.
    Flat(ArrayId, Box<Expr>),
}

/// The operations that the compiler understands. Doubles and the other dialects' floats have none:
/// routines do their arithmetic.
///
/// Integer arithmetic is unchecked. Its operands must be small enough for the result to fit in
/// 32 bits, as those of 16 bits are; [`ExprKind::Bounded`] then detects overflow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    /// The sum of two Integers or two Singles.
    Add,
    /// The difference of two Integers or two Singles.
    Subtract,
    /// The product of two Integers or two Singles.
    Multiply,
    /// The quotient of two Singles, or of two Integers, cut toward zero. Raises division by zero.
    Divide,
    /// What dividing two Integers leaves, with the sign of the first. Raises division by zero.
    Remainder,
    /// The negative of an Integer or Single.
    Negate,
    /// The size of an Integer or Single.
    Absolute,
    /// -1, 0 or 1 as an Integer, by the sign of an Integer or Single.
    Sign,
    /// The greatest whole Single that is not above a Single.
    Floor,
    /// The Single equal to an Integer, which must lie within ±2^24.
    ToSingle,
    /// The bitwise AND of two Integers.
    And,
    /// The bitwise OR of two Integers.
    Or,
    /// The bitwise exclusive OR of two Integers. NOT is this with -1.
    Xor,
    /// The Integer -1 if two Integers, Singles or Texts stand in the relation, and otherwise 0.
    Compare(Relation),
    /// Two Texts joined. Raises string too long.
    Join,
    /// A Text's length.
    Length,
    /// The code of a Text's first character. Raises illegal argument if there is none.
    Code,
    /// The Text of the one character whose code is the low byte of an Integer.
    Character,
    /// Of a Text, after skipping some characters, at most so many. Both are Integers from 0 to 255.
    Middle,
    /// Of a Text, at most the last so many characters: an Integer from 0 to 255.
    Right,
}

/// How two values can be asked to compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Relation {
    /// Whether values that compare so stand in the relation.
    pub fn holds(self, ordering: Ordering) -> bool {
        match self {
            Self::Equal => ordering.is_eq(),
            Self::NotEqual => ordering.is_ne(),
            Self::Less => ordering.is_lt(),
            Self::LessOrEqual => ordering.is_le(),
            Self::Greater => ordering.is_gt(),
            Self::GreaterOrEqual => ordering.is_ge(),
        }
    }

    /// The relation that holds when this one does not.
    pub fn negated(self) -> Self {
        match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::GreaterOrEqual,
            Self::LessOrEqual => Self::Greater,
            Self::Greater => Self::LessOrEqual,
            Self::GreaterOrEqual => Self::Less,
        }
    }

    /// The same relation with its operands exchanged.
    pub fn reversed(self) -> Self {
        match self {
            Self::Equal | Self::NotEqual => self,
            Self::Less => Self::Greater,
            Self::LessOrEqual => Self::GreaterOrEqual,
            Self::Greater => Self::Less,
            Self::GreaterOrEqual => Self::LessOrEqual,
        }
    }
}

impl Operator {
    /// The type of the result, if the operator takes such operands.
    pub fn result(self, operands: &[Type]) -> Option<Type> {
        use Operator::*;
        use Type::{Integer, Single, Text};
        Some(match (self, operands) {
            (Add | Subtract | Multiply | Divide, [Single, Single])
            | (Negate | Absolute | Floor, [Single])
            | (ToSingle, [Integer]) => Single,
            (
                Add | Subtract | Multiply | Divide | Remainder | And | Or | Xor,
                [Integer, Integer],
            )
            | (Compare(_), [Integer, Integer] | [Single, Single] | [Text, Text])
            | (Negate | Absolute, [Integer])
            | (Sign, [Integer | Single])
            | (Length | Code, [Text]) => Integer,
            (Join, [Text, Text])
            | (Character, [Integer])
            | (Middle, [Text, Integer, Integer])
            | (Right, [Text, Integer]) => Text,
            _ => return None,
        })
    }
}

/// The constructors panic on operands of the wrong type: parsers check the program's types first.
impl Expr {
    /// An expression of any kind.
    pub fn new(kind: ExprKind, ty: Type, span: Span) -> Self {
        Self { kind, ty, span }
    }

    /// A constant.
    pub fn constant(value: Value, span: Span) -> Self {
        let ty = value.ty();
        Self::new(ExprKind::Constant(value), ty, span)
    }

    /// An Integer constant.
    pub fn integer(value: i32, span: Span) -> Self {
        Self::constant(Value::Integer(value), span)
    }

    /// A Single constant.
    pub fn single(value: Single, span: Span) -> Self {
        Self::constant(Value::Single(value), span)
    }

    /// A Text constant, of at most 255 bytes.
    pub fn text(bytes: &[u8], span: Span) -> Self {
        assert!(bytes.len() <= basicc_runtime::Text::CAPACITY, "a string constant is too long");
        Self::constant(Value::Text(bytes.to_vec()), span)
    }

    /// See [`ExprKind::Operate`].
    pub fn operate(operator: Operator, operands: impl Into<Vec<Self>>, span: Span) -> Self {
        let operands = operands.into();
        let types: Vec<_> = operands.iter().map(|operand| operand.ty).collect();
        let ty = operator.result(&types).unwrap_or_else(|| panic!("{operator:?} of {types:?}"));
        Self::new(ExprKind::Operate(operator, operands), ty, span)
    }

    /// See [`ExprKind::Call`].
    pub fn call(routine: &'static Routine, arguments: impl Into<Vec<Self>>, span: Span) -> Self {
        let arguments = arguments.into();
        let types = arguments.iter().map(|argument| &argument.ty);
        assert!(types.eq(routine.parameters), "{routine:?} of {arguments:?}");
        Self::new(ExprKind::Call(routine, arguments), routine.result, span)
    }

    /// See [`ExprKind::Assign`].
    pub fn assign(place: Place, value: Self, span: Span) -> Self {
        Self::new(ExprKind::Assign(place, Box::new(value)), Type::Unit, span)
    }

    /// See [`ExprKind::Sequence`].
    pub fn sequence(steps: impl Into<Vec<Self>>, span: Span) -> Self {
        let steps = steps.into();
        let ty = steps.last().map_or(Type::Unit, |last| last.ty);
        Self::new(ExprKind::Sequence(steps), ty, span)
    }

    /// See [`ExprKind::Choose`].
    pub fn choose(condition: Self, then: Self, otherwise: Self, span: Span) -> Self {
        assert_eq!(then.ty, otherwise.ty, "the arms of a choice");
        let ty = then.ty;
        Self::new(ExprKind::Choose(Box::new([condition, then, otherwise])), ty, span)
    }

    /// See [`ExprKind::Raise`].
    pub fn raise(error: Error, ty: Type, span: Span) -> Self {
        Self::new(ExprKind::Raise(error), ty, span)
    }

    /// See [`ExprKind::Bounded`].
    pub fn bounded(self, range: RangeInclusive<i32>, error: Error) -> Self {
        assert!(matches!(self.ty, Type::Integer | Type::Single), "bounds on {:?}", self.ty);
        let span = self.span;
        Self::new(ExprKind::Bounded(Box::new(self), range, error), Type::Integer, span)
    }

    /// See [`ExprKind::Preserve`].
    pub fn preserving(self, variables: Vec<VariableId>) -> Self {
        let (ty, span) = (self.ty, self.span);
        Self::new(ExprKind::Preserve(variables, Box::new(self)), ty, span)
    }

    /// The expressions directly inside this one, in the order of evaluation.
    pub fn children(&self) -> impl Iterator<Item = &Self> {
        let (list, last): (&[Self], Option<&Self>) = match &self.kind {
            ExprKind::Load(place) => (place.subscripts(), None),
            ExprKind::Assign(place, value) => (place.subscripts(), Some(value)),
            ExprKind::Ordinal(_, list)
            | ExprKind::Operate(_, list)
            | ExprKind::Call(_, list)
            | ExprKind::Sequence(list) => (list, None),
            ExprKind::Choose(parts) => (&parts[..], None),
            ExprKind::Bounded(inner, ..) | ExprKind::Preserve(_, inner) => (&[], Some(inner)),
            _ => (&[], None),
        };
        list.iter().chain(last)
    }

    /// Visits this expression and all those inside it, outermost first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.children().for_each(|child| child.walk(visit));
    }
}

impl Place {
    /// The subscripts; none for a simple variable.
    pub fn subscripts(&self) -> &[Expr] {
        match self {
            Self::Variable(_) => &[],
            Self::Element(_, subscripts) => subscripts,
            Self::Flat(_, ordinal) => std::slice::from_ref(ordinal),
        }
    }
}
