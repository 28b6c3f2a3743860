//! Single precision, and wholes.

use basicc_frontend::program::{Builder, Error, Expr, Operator, Program, StatementKind, Stop};
use basicc_frontend::{Dialect, Listing, Span};
use basicc_ir::Level;
use basicc_numbers::mbf::{Operation, Single, Version, exact};
use basicc_runtime::{Part, Runtime, console::Console, options::Options, routines};
use fastrand::Rng;

const PAIRS: usize = 300_000;
const FAILURES: usize = 30;
const OPERATORS: [Operator; 4] =
    [Operator::Add, Operator::Subtract, Operator::Multiply, Operator::Divide];

#[test]
fn singles_match_the_exact_routines() {
    for dialect in ["altair-8k", "altair-4k", "mbasic"] {
        OPERATORS.into_iter().for_each(|operator| compare(dialect, operator, false));
    }
}

#[test]
fn wholes_match_the_exact_routines() {
    OPERATORS.into_iter().for_each(|operator| compare("altair-8k", operator, true));
}

/// With `floors`, the operands and the result lose their fractions, and the compiler knows it.
fn compare(dialect: &str, operator: Operator, floors: bool) {
    let program = program(Dialect::named(dialect).unwrap(), operator, floors);
    let module = basicc_ir::compile(&program, Level::Full);
    assert_eq!(module.to_string().contains("= whole."), floors);
    let run = |pairs: &[[Single; 2]]| {
        let (image, console) = (program.image.clone(), Console::scripted(b"", 72));
        let mut runtime = Runtime::new(module.dialect, image, Options::default(), console);
        runtime.parts.get::<Exchange>().operands = pairs.iter().flatten().rev().copied().collect();
        let stop = basicc_codegen::jit(&module, Level::Full, &mut runtime).unwrap();
        (stop, std::mem::take(&mut runtime.parts.get::<Exchange>().results))
    };
    let floor = |number: Single| if floors { number.floor() } else { number };
    let expected = |&[a, b]: &[Single; 2]| {
        specified(operator, floor(a), floor(b), module.dialect.version).map(floor)
    };

    let mut rng = Rng::with_seed(8800);
    let pairs = (0..PAIRS).map(|_| pair(&mut rng));
    let (good, bad): (Vec<_>, Vec<_>) = pairs.partition(|pair| expected(pair).is_ok());
    let (stop, results) = run(&good);
    assert_eq!((stop, results.len()), (Stop::End, good.len()));
    for (pair, result) in good.iter().zip(results) {
        assert_eq!(Ok(result), expected(pair), "{dialect}: {operator:?} of {pair:?}");
    }
    for pair in bad.iter().take(FAILURES) {
        assert_eq!(
            run(&[*pair]).0,
            Stop::Error(expected(pair).unwrap_err()),
            "{operator:?} of {pair:?}"
        );
    }
}

fn specified(operator: Operator, a: Single, b: Single, version: Version) -> Result<Single, Error> {
    if version == Version::Basic80 {
        let operation = match operator {
            Operator::Add => Operation::Add,
            Operator::Subtract => Operation::Subtract,
            Operator::Multiply => Operation::Multiply,
            _ => Operation::Divide,
        };
        return Ok(operation
            .on_singles(a, b, version)
            .or_else(|it| it.stand_in.ok_or(it.error))?);
    }
    Ok(match operator {
        Operator::Add => exact::add(a, b, version),
        Operator::Subtract => exact::add(a, b.negate(), version),
        Operator::Multiply => exact::multiply(a, b),
        _ => exact::divide(a, b),
    }?)
}

/// Operands that favour the edges: close exponents, runs of ones and zeros, the ends of the range.
fn pair(rng: &mut Rng) -> [Single; 2] {
    let first = [rng.i32(0..256), rng.i32(128..160), rng.i32(250..256)][rng.usize(..7) % 3];
    let second = [rng.i32(0..256), first + rng.i32(-27..28), rng.i32(128..145)][rng.usize(..3)];
    [first, second].map(|exponent| {
        let ones = u32::MAX >> rng.u32(8..32);
        let mantissa =
            [rng.u32(..), rng.u32(..) & !ones, rng.u32(..) | ones, ones, 0][rng.usize(..5)];
        let sign = u32::from(rng.bool()) << 23;
        Single::from_packed((exponent.clamp(0, 255) as u32) << 24 | sign | mantissa & 0x7F_FFFF)
    })
}

/// A loop that takes two operands and gives back a result, until the operands run out.
fn program(dialect: &'static Dialect, operator: Operator, floors: bool) -> Program {
    let span = Span::default();
    let floor = |expr| if floors { Expr::operate(Operator::Floor, [expr], span) } else { expr };
    let operands = [(); 2].map(|()| floor(Expr::call(&TAKE, [], span)));
    let mut builder = Builder::new(dialect, &Listing::default());
    let again = builder.here();
    builder.evaluate(Expr::call(&GIVE, [floor(Expr::operate(operator, operands, span))], span));
    builder.push(StatementKind::Goto(again), span);
    builder.finish()
}

#[derive(Default)]
struct Exchange {
    operands: Vec<Single>,
    results: Vec<Single>,
}

impl Part for Exchange {}

routines! {
    TAKE = take() -> Single;
    GIVE = give(result: Single) -> ();
}

fn take(runtime: &mut Runtime) -> Result<Single, Stop> {
    runtime.parts.get::<Exchange>().operands.pop().ok_or(Stop::End)
}

fn give(runtime: &mut Runtime, result: Single) {
    runtime.parts.get::<Exchange>().results.push(result);
}
