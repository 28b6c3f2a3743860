//! Works out a function for many turns of a loop at once, where its arguments follow from the
//! loop's counters, as in a plot, a table or an integral.
//!
//! Every so many turns, a small loop runs the counters ahead and lists the arguments to come. That
//! is only a forecast, made without guards: a result is used if its arguments turn out right.

use crate::analysis::Definitions;
use crate::graph::{Cfg, Loops};
use crate::{
    Array, ArrayId, BlockId, Edge, Function, Guards, Machine, Module, Op, Relation, Size,
    Terminator, Type, Value,
};
use basicc_numbers::mbf::Batch;
use basicc_runtime::Routine;
use basicc_runtime::native::batches;
use rustc_hash::FxHashMap;

/// The most calls that are treated so.
const MOST: usize = 32;
/// How many operations a forecast can take for one call, counting the steps of its counters.
const EFFORT: u32 = 40;
/// A loop with fewer turns would waste too much of a batch.
const FEWEST_TURNS: i64 = 5;
const LENGTH: i64 = Batch::LENGTH as i64;

pub(super) fn run(module: &mut Module) {
    let (function, version) = (&mut module.functions[0], module.dialect.version);
    let has_batch = |op| matches!(op, Op::Pure(routine) if batches::of(routine, version).is_some());
    if !function.instructions().any(|it| has_batch(it.op)) {
        return;
    }
    let cfg = Cfg::of(function);
    let loops = Loops::busy(function, &cfg);
    let mut homes = vec![BlockId::ENTRY; function.types.len()];
    for &block in &cfg.order {
        function[block].defined().for_each(|value| homes[value.index()] = block);
    }
    let survey = Survey { definitions: Definitions::of(function), cfg: &cfg, homes };
    let mut plans = Vec::<Plan>::new();
    let hot = cfg.order.iter().filter(|&&block| function[block].heat > 1);
    let code =
        hot.flat_map(|&block| function[block].instructions.iter().map(move |it| (block, it)));
    let calls = code.filter(|it| has_batch(it.1.op)).filter_map(|(block, call)| {
        let turn = survey.turn(function, loops.header(block)?, block)?;
        let sources = survey.sources(&turn, &call.operands)?;
        let outer = loops.header(cfg.dominator(turn.header)).filter(|_| loops.depth(block) > 1);
        let repeats = |outer| survey.repeats(function, &turn, outer, &call.operands, &sources);
        (!outer.is_some_and(repeats)).then_some((sources.counters, turn, call.result))
    });
    for (counters, turn, call) in calls.take(MOST) {
        let index =
            plans.iter().position(|it| it.turn.header == turn.header).unwrap_or_else(|| {
                plans.push(Plan { turn, counters: Vec::new(), calls: Vec::new() });
                plans.len() - 1
            });
        let plan = &mut plans[index];
        plan.counters.extend(counters);
        plan.counters.sort();
        plan.counters.dedup();
        plan.calls.push(call);
    }
    let mut rewriter = Rewriter { function, arrays: &mut module.arrays, survey };
    // Splitting a header moves its code, so that comes last.
    let slots: Vec<_> = plans.iter().map(|plan| rewriter.count_turns(plan)).collect();
    plans.iter().zip(slots).for_each(|(plan, slot)| rewriter.look_ahead(plan, slot));
}

/// How a loop goes round.
struct Turn {
    header: BlockId,
    /// The one edge that goes back, as its block and its index there.
    back: (BlockId, u32),
    /// What that passes to each of the header's parameters.
    steps: FxHashMap<Value, Value>,
}

struct Plan {
    turn: Turn,
    /// The header's parameters that the forecast needs.
    counters: Vec<Value>,
    calls: Vec<Value>,
}

/// What some arguments follow from.
#[derive(Default)]
struct Sources {
    /// Parameters of the loop's header.
    counters: Vec<Value>,
    /// Values that the loop leaves alone.
    constants: Vec<Value>,
}

/// The function as it was.
struct Survey<'a> {
    definitions: Definitions,
    cfg: &'a Cfg,
    /// The block that defines each value.
    homes: Vec<BlockId>,
}

impl Survey<'_> {
    /// The loop at `header`, if it is long enough and every turn of it passes through `block`.
    fn turn(&self, function: &Function, header: BlockId, block: BlockId) -> Option<Turn> {
        let (backs, entries): (Vec<_>, Vec<_>) =
            self.cfg.incoming(header).iter().partition(|it| self.cfg.retreats(it.0, header));
        let [back]: [(BlockId, u32); 1] = backs.try_into().ok()?;
        (self.cfg.dominates(header, block) && self.cfg.dominates(block, back.0)).then_some(())?;
        let arguments = |(source, edge): (BlockId, u32)| {
            function[source].terminator.edges()[edge as usize].arguments.iter().copied()
        };
        let is_short = |&entry: &(BlockId, u32)| {
            let test = function[back.0].terminator.operand()?;
            let (Op::Compare(_), &[next, last]) = self.definitions.get(test)? else { return None };
            (function.type_of(next) == Type::Integer).then_some(())?;
            let (first, _) = arguments(entry).zip(arguments(back)).find(|it| it.1 == next)?;
            let [first, last] = [first, last].map(|it| self.definitions.integer(it));
            Some(first?.abs_diff(last?) < FEWEST_TURNS as u64 - 1)
        };
        let steps = function[header].parameters.iter().copied().zip(arguments(back)).collect();
        (!entries.iter().any(|it| is_short(it) == Some(true))).then_some(Turn {
            header,
            back,
            steps,
        })
    }

    /// What some arguments follow from, if only counters among that change.
    fn sources(&self, turn: &Turn, arguments: &[Value]) -> Option<Sources> {
        let (mut pending, mut sources, mut effort) = (arguments.to_vec(), Sources::default(), 0);
        while let Some(value) = pending.pop() {
            if let Some(&next) = turn.steps.get(&value) {
                if !sources.counters.contains(&value) {
                    sources.counters.push(value);
                    pending.push(next);
                }
            } else if self.is_constant_in(turn.header, value) {
                sources.constants.push(value);
            } else {
                let (op, operands) = self.definitions.get(value)?;
                unguarded(op).filter(|_| effort < EFFORT)?;
                pending.extend(operands);
                effort += 1;
            }
        }
        (!sources.counters.is_empty()).then_some(sources)
    }

    /// Whether the `outer` loop is likely to bring the same arguments again, which
    /// [`super::remember`] serves better.
    fn repeats(
        &self,
        function: &Function,
        turn: &Turn,
        outer: BlockId,
        arguments: &[Value],
        sources: &Sources,
    ) -> bool {
        let is_whole = |&value: &Value| {
            matches!(self.definitions.get(value), Some((Op::ToSingle(_) | Op::Constant(_), _)))
        };
        let entries = self.cfg.incoming(turn.header).iter().filter(|&&it| it != turn.back);
        let starts = entries.flat_map(|&(source, edge)| {
            let arguments = &function[source].terminator.edges()[edge as usize].arguments;
            let pairs = function[turn.header].parameters.iter().zip(arguments);
            pairs.filter(|it| sources.counters.contains(it.0)).map(|it| it.1)
        });
        arguments.iter().all(is_whole)
            || starts.chain(&sources.constants).all(|&value| self.is_constant_in(outer, value))
    }

    fn is_constant_in(&self, header: BlockId, value: Value) -> bool {
        let home = self.homes[value.index()];
        home != header && self.cfg.dominates(home, header)
    }
}

/// An operation that usually gives the same, and is harmless whatever its operands are.
fn unguarded(op: Op) -> Option<Op> {
    Some(match op {
        Op::Float(arithmetic, Guards { rounding, .. }) => {
            Op::Float(arithmetic, Guards { rounding, cancellation: false, range: false })
        }
        Op::Whole(arithmetic, _) => Op::Machine(arithmetic.on_integers()?),
        Op::ToSingle(_) => Op::ToSingle(Size::Small),
        Op::ToWhole(_) => Op::ToWhole(Size::Small),
        Op::Machine(Machine::Add | Machine::Subtract | Machine::Multiply | Machine::And)
        | Op::Constant(_)
        | Op::Negate
        | Op::Absolute
        | Op::Floor => op,
        _ => return None,
    })
}

struct Rewriter<'a> {
    function: &'a mut Function,
    arrays: &'a mut Vec<Array>,
    survey: Survey<'a>,
}

/// The parameter that says how far through its batches a loop is, and what goes in those.
struct Slot {
    value: Value,
    batches: Vec<(&'static Routine, ArrayId)>,
}

impl Rewriter<'_> {
    /// Has a loop count its way round its batches, and take its results from them.
    fn count_turns(&mut self, Plan { turn, calls, .. }: &Plan) -> Slot {
        let value = self.function.new_value(Type::Integer);
        self.function[turn.header].parameters.push(value);
        for &(source, edge) in self.survey.cfg.incoming(turn.header) {
            let argument = if (source, edge) == turn.back {
                let next = self.with(source, Op::Machine(Machine::Add), value, 1);
                self.with(source, Op::Machine(Machine::And), next, LENGTH - 1)
            } else {
                self.emit(source, Op::integer(0), &[], Type::Integer)
            };
            self.function[source].terminator.edges_mut()[edge as usize].arguments.push(argument);
        }
        let batches = calls.iter().map(|&call| self.take_from_batch(call, value)).collect();
        Slot { value, batches }
    }

    fn take_from_batch(&mut self, call: Value, slot: Value) -> (&'static Routine, ArrayId) {
        let code = &mut self.function[self.survey.homes[call.index()]].instructions;
        let call = code.iter_mut().find(|it| it.result == call).expect("that is its home");
        let Op::Pure(routine) = call.op else { unreachable!("only pure calls are planned") };
        let (batch, ty) = (ArrayId::at(self.arrays.len()), Type::Single);
        call.op = Op::Foreseen(routine, batch);
        call.operands.push(slot);
        let length = Some(size_of::<Batch>() as u32 / ty.size());
        let name = format!("{}.batch", routine.name);
        self.arrays.push(Array { name, ty, width: ty.size(), length, cleared: false });
        (routine, batch)
    }

    /// Puts the loop that fills the batches at the head of the loop that uses them.
    fn look_ahead(&mut self, Plan { turn, counters, calls }: &Plan, slot: Slot) {
        let header = turn.header;
        let body = self.function.new_block(self.function[header].terminator.clone());
        let [listing, listed] =
            [(); 2].map(|()| self.function.new_block(Terminator::Jump(Edge::to(body))));
        self.function[body].instructions = std::mem::take(&mut self.function[header].instructions);
        let heat = self.function[header].heat;
        for (block, heat) in [(body, heat), (listing, heat - 1), (listed, heat - 1)] {
            self.function[block].heat = heat;
        }
        let arguments = [&counters[..], &[slot.value]].concat();
        let parameters: Vec<_> = arguments
            .iter()
            .map(|&it| self.function.new_value(self.function.type_of(it)))
            .collect();
        let mut ahead: FxHashMap<_, _> =
            arguments.iter().copied().zip(parameters.iter().copied()).collect();
        self.function[listing].parameters = parameters;
        let edges = [Edge::to(body), Edge { target: listing, arguments }];
        self.function[header].terminator = Terminator::Branch(slot.value, edges);

        let index = ahead[&slot.value];
        for (&call, &(routine, batch)) in calls.iter().zip(&slot.batches) {
            let address = self.emit(listing, Op::FixedArray(batch), &[], Type::Address);
            let operands = self.survey.definitions.get(call).expect("it is a call").1.to_vec();
            for (row, operand) in (0..).zip(operands) {
                let forecast = self.forecast(turn, listing, operand, &mut ahead);
                let place = self.with(listing, Op::Machine(Machine::Add), index, row * LENGTH);
                self.emit(
                    listing,
                    Op::StoreElement(batch),
                    &[address, place, forecast],
                    Type::Unit,
                );
            }
            self.emit(listed, Op::Foresee(routine, batch), &[], Type::Unit);
        }
        let step = |counter| self.forecast(turn, listing, turn.steps[counter], &mut ahead);
        let mut arguments: Vec<_> = counters.iter().map(step).collect();
        let next = self.with(listing, Op::Machine(Machine::Add), index, 1);
        arguments.push(next);
        let has_room = self.with(listing, Op::Compare(Relation::Less), next, LENGTH);
        let edges = [Edge { target: listing, arguments }, Edge::to(listed)];
        self.function[listing].terminator = Terminator::Branch(has_room, edges);
    }

    /// What `value` is likely to be on a later turn, for which `ahead` has the values so far.
    fn forecast(
        &mut self,
        turn: &Turn,
        block: BlockId,
        value: Value,
        ahead: &mut FxHashMap<Value, Value>,
    ) -> Value {
        if let Some(&known) = ahead.get(&value) {
            return known;
        } else if self.survey.is_constant_in(turn.header, value) {
            return value;
        }
        let (op, operands) = self.survey.definitions.get(value).expect("the survey has seen it");
        let (op, mut operands) =
            (unguarded(op).expect("the survey has seen it"), operands.to_vec());
        operands.iter_mut().for_each(|it| *it = self.forecast(turn, block, *it, ahead));
        let forecast = self.emit(block, op, &operands, self.function.type_of(value));
        ahead.insert(value, forecast);
        forecast
    }

    fn with(&mut self, block: BlockId, op: Op, value: Value, constant: i64) -> Value {
        let constant = self.emit(block, Op::integer(constant), &[], Type::Integer);
        self.emit(block, op, &[value, constant], Type::Integer)
    }

    fn emit(&mut self, block: BlockId, op: Op, operands: &[Value], ty: Type) -> Value {
        let instruction = self.function.new_instruction(op, operands, ty);
        let result = instruction.result;
        self.function[block].instructions.push(instruction);
        result
    }
}
