//! The reference interpreter of basicc.
//!
//! It walks the typed program with the original's run-time stack, as plainly as possible, so that
//! compiled code has something to be held to. It knows nothing of the IR or of code generation.

#![forbid(unsafe_code)]

mod arrays;
mod evaluate;
mod execute;
mod operators;
mod session;

pub use session::{Entry, Session};

use arrays::Arrays;
use basicc_program::{Program, Rules, Stop, Value};
use basicc_runtime::Runtime;
use basicc_runtime::os::StackLimit;
use basicc_runtime::stack::LoopStack;

/// Runs a program from its first statement until it stops.
///
/// Evaluation recurses, so the calling thread should have a stack of [`STACK_SIZE`] bytes. With
/// less, deep nesting runs out of memory sooner.
pub fn run(program: &Program<impl Copy + Into<Rules>>, runtime: &mut Runtime) -> Stop {
    let program = &program.clone().with_rules();
    let mut state = State::new(program);
    Interpreter::new(program, runtime, &mut state).run()
}

/// The native stack that the most deeply nested program needs.
pub const STACK_SIZE: usize = 512 << 20;

/// What a program changes as it runs.
struct State {
    /// The index of the statement to execute next.
    next: usize,
    variables: Vec<Value>,
    arrays: Arrays,
    /// For each GOSUB awaiting its RETURN, the statement to go back to.
    returns: Vec<usize>,
    loops: LoopStack<RunningLoop>,
}

#[derive(Clone)]
struct RunningLoop {
    /// The index of the FOR statement.
    header: usize,
    /// How many GOSUBs were awaiting their RETURN when it began.
    depth: usize,
    limit: Value,
    step: Value,
}

/// What the expression being evaluated is part of.
#[derive(Default)]
struct Context {
    /// The loop whose NEXT is being executed.
    advancing: Option<RunningLoop>,
    function_depth: usize,
    expression_depth: usize,
}

struct Interpreter<'a> {
    program: &'a Program,
    runtime: &'a mut Runtime,
    state: &'a mut State,
    context: Context,
    stack_limit: StackLimit,
}

impl<'a> Interpreter<'a> {
    fn new(program: &'a Program, runtime: &'a mut Runtime, state: &'a mut State) -> Self {
        let stack_limit = StackLimit::allowing(STACK_SIZE);
        Self { program, runtime, state, context: Context::default(), stack_limit }
    }
}

impl State {
    fn new(program: &Program) -> Self {
        Self {
            next: 0,
            variables: program.variables.iter().map(|symbol| Value::zero(symbol.ty)).collect(),
            arrays: Arrays::new(&program.arrays),
            returns: Vec::new(),
            loops: LoopStack::new(program.dialect.loops),
        }
    }
}
