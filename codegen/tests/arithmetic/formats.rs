//! Doubles, and SCELBAL's and MicroWorld's numbers, both as they are and tagged.

use basicc_frontend::program::{Builder, Expr, Place, Program, StatementKind, Stop, Type, Value};
use basicc_frontend::{Dialect, Listing, Span};
use basicc_ir::{Format, Level, Operation};
use basicc_numbers::decimal::Decimal;
use basicc_numbers::float23::Float23;
use basicc_numbers::mbf::{Double, Number, Single};
use basicc_runtime::{Part, Routine, Runtime, console::Console, options::Options, routines};
use fastrand::Rng;

const ROUNDS: usize = 60_000;
const FAILURES: usize = 5;

#[test]
fn doubles_match_their_routines() {
    for (_, routine) in Format::Double.routines() {
        for dialect in ["altair-extended", "mbasic"] {
            compare(dialect, Format::Double, false, &Formula::of(routine));
        }
    }
}

#[test]
fn scelbals_numbers_match_their_routines() {
    compare_all("scelbal", Format::Float23);
}

#[test]
fn microworlds_numbers_match_their_routines() {
    compare_all("microworld", Format::Decimal);
}

fn compare_all(dialect: &str, format: Format) {
    for (operation, routine) in format.routines() {
        compare(dialect, format, false, &Formula::of(routine));
        if operation != Operation::Divide {
            compare(dialect, format, true, &Formula::of(routine));
        }
    }
    let quotient = Formula::of(format.routine(Operation::Divide));
    let floor = Formula::Call(format.routine(Operation::Floor), vec![quotient.clone()]);
    for sides in [[&quotient, &floor], [&floor, &quotient]] {
        let sides = sides.map(Formula::clone).into();
        compare(dialect, format, true, &Formula::Call(format.routine(Operation::Order), sides));
    }
    compare(dialect, format, true, &floor);
}

#[derive(Clone, Debug)]
enum Formula {
    Operand(usize),
    Call(&'static Routine, Vec<Formula>),
}

impl Formula {
    fn of(routine: &'static Routine) -> Self {
        Self::Call(routine, (0..routine.parameters.len()).map(Self::Operand).collect())
    }

    fn operand_type(&self) -> Type {
        match self {
            Self::Call(routine, _) => routine.parameters[0],
            Self::Operand(_) => unreachable!("a formula does something"),
        }
    }

    fn value(&self, runtime: &mut Runtime, operands: &[Value]) -> Result<Value, Stop> {
        match self {
            Self::Operand(index) => Ok(operands[*index].clone()),
            Self::Call(routine, parts) => {
                let values = parts.iter().map(|part| part.value(runtime, operands));
                let values = values.collect::<Result<Vec<_>, _>>()?;
                (routine.invoke)(runtime, &values)
            }
        }
    }

    fn expression(&self, operands: &[Expr]) -> Expr {
        match self {
            Self::Operand(index) => operands[*index].clone(),
            Self::Call(routine, parts) => {
                let parts: Vec<_> = parts.iter().map(|part| part.expression(operands)).collect();
                Expr::call(routine, parts, Span::default())
            }
        }
    }
}

fn compare(dialect: &str, format: Format, is_tagged: bool, formula: &Formula) {
    let program = program(dialect, format, is_tagged, formula);
    let module = basicc_ir::compile(&program, Level::Full);
    let text = module.to_string();
    assert_eq!(text.contains("= tagged."), is_tagged, "{text}");
    assert!(!text.contains("pure["), "{text}");
    let runtime = || {
        let console = Console::scripted(b"", 72);
        Runtime::new(module.dialect, program.image.clone(), Options::default(), console)
    };
    let run = |pairs: &[[Value; 2]]| {
        let mut runtime = runtime();
        runtime.parts.get::<Exchange>().operands = pairs.iter().flatten().rev().cloned().collect();
        let stop = basicc_codegen::jit(&module, Level::Full, &mut runtime).unwrap();
        (stop, std::mem::take(&mut runtime.parts.get::<Exchange>().results))
    };
    let mut reference = runtime();
    let mut expected = |pair: &[Value; 2]| formula.value(&mut reference, pair);

    for mut rng in basicc_fuzzing::rounds(1) {
        let pairs = (0..ROUNDS).map(|_| pair(&mut rng, formula.operand_type(), is_tagged));
        let (good, bad): (Vec<_>, Vec<_>) = pairs.partition(|pair| expected(pair).is_ok());
        let (stop, results) = run(&good);
        assert_eq!((stop, results.len()), (Stop::End, good.len()), "{formula:?}");
        for (pair, result) in good.iter().zip(results) {
            assert_eq!(Ok(result), expected(pair), "{formula:?} of {pair:x?}");
        }
        for pair in bad.iter().take(FAILURES) {
            let stop = run(std::slice::from_ref(pair)).0;
            assert_eq!(Err(stop), expected(pair), "{formula:?} of {pair:x?}");
        }
    }
}

/// Operands that favour the edges: close exponents and sizes, runs of like digits, the ends of the
/// range, the limits of whole numbers, and numbers that are not normalised.
fn pair(rng: &mut Rng, ty: Type, mostly_whole: bool) -> [Value; 2] {
    let first = [rng.i32(-128..128), rng.i32(-8..25), rng.i32(-2..3), 64, -64][rng.usize(..5)];
    let second = [rng.i32(-128..128), first + rng.i32(-60..61), first + rng.i32(-9..10), first];
    let (second, shared) = (second[rng.usize(..4)], rng.u64(..));
    [first, second].map(|exponent| {
        let ones = u64::MAX >> rng.u32(1..64);
        let random = rng.u64(..);
        let bits =
            [random, random & !ones, random | ones, ones, !ones, 0, shared ^ (random & ones)];
        let (bits, negative) = (bits[rng.usize(..7)], rng.u32(..3) == 0);
        let limits = [0, 1, 65_536, 999_999, 1 << 19, 1 << 21, 1 << 22];
        let near_limit = limits[rng.usize(..7)] + rng.i32(-2..3);
        let whole = [near_limit, rng.i32(0..1 << 21) >> rng.u32(..21)][rng.usize(..3).min(1)];
        let whole = (rng.u32(..8) < if mostly_whole { 7 } else { 1 }).then_some(if negative {
            -whole
        } else {
            whole
        });
        let biased = (exponent + 128).clamp(0, 255) as u64;
        let double = Double::from_bytes(
            (biased << 56 | u64::from(negative) << 55 | bits >> 9).to_le_bytes(),
        );
        let single = Single::from_packed((double.to_bits() >> 32) as u32);
        match ty {
            Type::Single => Value::Single(single),
            Type::Double if rng.u32(..20) == 0 => {
                Value::Double(Double::from_bits(Number::Single(single).to_bits()))
            }
            Type::Double => Value::Double(if rng.u32(..20) == 0 { Double::ZERO } else { double }),
            Type::Float23 => Value::Float23(match whole {
                Some(whole) => Float23::from_integer(whole),
                None if rng.u32(..20) == 0 => Float23::from_bits(random >> rng.u32(32..64)),
                None => {
                    let size =
                        Float23::from_bits(u64::from(exponent as u8) << 24 | 1 << 22 | bits >> 42);
                    if negative { -size } else { size }
                }
            }),
            _ => Value::Decimal(decimal(rng, whole, exponent, negative)),
        }
    })
}

fn decimal(rng: &mut Rng, whole: Option<i32>, exponent: i32, negative: bool) -> Decimal {
    let size = match whole {
        Some(whole) => Decimal::parse(whole.abs().to_string().as_bytes()).unwrap().0,
        None if rng.u32(..30) == 0 => Decimal::UNSET,
        None => {
            let unit = 10_u64.pow(rng.u32(..6));
            let ending = [0, 1, unit - 1, unit / 2, unit * 49 / 100][rng.usize(..5)] % unit;
            let digits = rng.u64(100_000..1_000_000) / unit * unit + ending;
            Decimal::from_bits(((exponent + 64).clamp(0, 127) as u64) << 24 | digits)
        }
    };
    if negative { -size } else { size }
}

/// A loop that takes two operands and gives back a result, until the operands run out.
fn program(dialect: &str, format: Format, is_tagged: bool, formula: &Formula) -> Program {
    let (span, ty) = (Span::default(), formula.operand_type());
    let half = match format {
        Format::Double => None,
        Format::Float23 => Some(Value::Float23(Float23::parse(b".5").unwrap())),
        Format::Decimal => Some(Value::Decimal(Decimal::parse(b".5").unwrap().0)),
    };
    let mut builder = Builder::new(Dialect::named(dialect).unwrap(), &Listing::default());
    let again = builder.here();
    let operands = ["A", "B"].map(|name| {
        let take = [&TAKE_SINGLE, &TAKE_DOUBLE, &TAKE_FLOAT23, &TAKE_DECIMAL];
        let mut value = Expr::call(take.into_iter().find(|it| it.result == ty).unwrap(), [], span);
        if let Some(half) = half.clone().filter(|_| !is_tagged) {
            // The mere chance of a fraction keeps a number from being tagged.
            value =
                Expr::choose(Expr::call(&NEVER, [], span), Expr::constant(half, span), value, span);
        }
        let place = Place::Variable(builder.variable(name, ty));
        builder.evaluate(Expr::assign(place.clone(), value, span));
        builder.load(place, span)
    });
    let result = formula.expression(&operands);
    let give = [&GIVE_INTEGER, &GIVE_SINGLE, &GIVE_DOUBLE, &GIVE_FLOAT23, &GIVE_DECIMAL];
    let give = give.into_iter().find(|it| it.parameters == [result.ty]).unwrap();
    builder.evaluate(Expr::call(give, [result], span));
    builder.push(StatementKind::Goto(again), span);
    builder.finish()
}

#[derive(Default)]
struct Exchange {
    operands: Vec<Value>,
    results: Vec<Value>,
}

impl Part for Exchange {}

macro_rules! exchanges {
    ($($variant:ident($ty:ty): $take:ident = $taker:ident, $give:ident = $giver:ident;)*) => {$(
        routines! {
            $take = $taker() -> $ty;
            $give = $giver(result: $ty) -> ();
        }

        fn $taker(runtime: &mut Runtime) -> Result<$ty, Stop> {
            match runtime.parts.get::<Exchange>().operands.pop() {
                Some(Value::$variant(operand)) => Ok(operand),
                _ => Err(Stop::End),
            }
        }

        fn $giver(runtime: &mut Runtime, result: $ty) {
            runtime.parts.get::<Exchange>().results.push(Value::$variant(result));
        }
    )*};
}

exchanges! {
    Single(Single): TAKE_SINGLE = take_single, GIVE_SINGLE = give_single;
    Double(Double): TAKE_DOUBLE = take_double, GIVE_DOUBLE = give_double;
    Float23(Float23): TAKE_FLOAT23 = take_float23, GIVE_FLOAT23 = give_float23;
    Decimal(Decimal): TAKE_DECIMAL = take_decimal, GIVE_DECIMAL = give_decimal;
}

routines! {
    NEVER = never() -> bool;
    GIVE_INTEGER = give_integer(result: i32) -> ();
}

fn never(_: &mut Runtime) -> bool {
    false
}

fn give_integer(runtime: &mut Runtime, result: i32) {
    runtime.parts.get::<Exchange>().results.push(Value::Integer(result));
}
