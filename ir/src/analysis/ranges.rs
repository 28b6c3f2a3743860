//! The range of every number in a module.
//!
//! A sweep walks each function's dominator tree once. What it cannot know on the way, it assumes:
//! the contents of each global and array, and what loops carry round. Assumptions are widened until
//! a sweep bears them out, and then tightened to what was seen.

use super::range::{HURRIED_RUNGS, RUNGS, TAGGED_RUNGS};
use super::refine::Knowledge;
use super::transfer::{saturated, transfer};
use super::{Definitions, Range};
use crate::graph::{Cfg, Visit};
use crate::{Arithmetic, BlockId, Function, Instruction, Module, Op, Terminator, Type, Value};

/// After so many sweeps, growing ranges jump straight to their limits.
const PATIENCE: u32 = 10;
/// After so many, the analysis assumes nothing, which keeps it linear.
const MOST_SWEEPS: u32 = 40;
const TIGHTENINGS: u32 = 3;

pub(crate) struct Ranges {
    pub(crate) globals: Vec<Range>,
    pub(crate) arrays: Vec<Range>,
    pub(crate) functions: Vec<FunctionRanges>,
}

pub(crate) struct FunctionRanges {
    values: Vec<Range>,
    /// For the instruction that defines each value, where its operands start in `operands`.
    starts: Vec<u32>,
    operands: Vec<Range>,
}

impl FunctionRanges {
    /// The range of a value where it is defined.
    pub(crate) fn value(&self, value: Value) -> Range {
        self.values.get(value.index()).copied().unwrap_or(Range::ANY)
    }

    /// The ranges of an instruction's operands where it stands.
    pub(crate) fn operands(&self, instruction: &Instruction) -> &[Range] {
        self.operands_of(instruction.result, instruction.operands.len())
    }

    /// The same for the instruction that defines `result`, which has `count` operands.
    pub(crate) fn operands_of(&self, result: Value, count: usize) -> &[Range] {
        &self.operands[self.starts[result.index()] as usize..][..count]
    }
}

impl Ranges {
    pub(crate) fn of(module: &Module) -> Self {
        let subjects: Vec<_> = module.functions.iter().map(Subject::new).collect();
        let cells = module.globals.len() + module.arrays.len();
        let mut start = vec![Range::exactly(0.0); cells];
        start.resize(cells + subjects.iter().map(|it| it.carried).sum::<usize>(), Range::EMPTY);
        let mut solver =
            Solver { module, assumed: start.clone(), seen: Vec::new(), widening: None };
        let has_tags = module.functions[0].instructions().any(|it| matches!(it.op, Op::Tagged(_)));
        let rungs = if has_tags { TAGGED_RUNGS } else { RUNGS };
        for sweep in 0..=MOST_SWEEPS {
            let before = solver.assumed.clone();
            solver.widening = Some(if sweep < PATIENCE { rungs } else { HURRIED_RUNGS });
            solver.sweep(&subjects, &start);
            if solver.assumed == before {
                break;
            } else if sweep == MOST_SWEEPS {
                solver.seen.fill(Range::ANY);
            }
        }
        solver.widening = None;
        let mut functions = Vec::new();
        for _ in 0..TIGHTENINGS {
            solver.assumed = std::mem::take(&mut solver.seen);
            functions = solver.sweep(&subjects, &start);
        }
        let (globals, arrays) = solver.assumed[..cells].split_at(module.globals.len());
        Self { globals: globals.into(), arrays: arrays.into(), functions }
    }
}

/// A function, with what does not change between sweeps.
struct Subject<'a> {
    function: &'a Function,
    cfg: Cfg,
    definitions: Definitions,
    /// For each block, the number of block parameters before it.
    firsts: Vec<usize>,
    /// The number of block parameters, each of which a loop may carry.
    carried: usize,
}

impl<'a> Subject<'a> {
    fn new(function: &'a Function) -> Self {
        let mut carried = 0;
        let counts = function.blocks.iter().map(|block| block.parameters.len());
        let firsts = counts.map(|count| (carried, carried += count).0).collect();
        Self {
            function,
            cfg: Cfg::of(function),
            definitions: Definitions::of(function),
            firsts,
            carried,
        }
    }
}

/// The slots are the globals, then the arrays, then each function's block parameters.
struct Solver<'a> {
    module: &'a Module,
    assumed: Vec<Range>,
    seen: Vec<Range>,
    /// The bounds that assumptions jump to, if they grow as the sweep goes.
    widening: Option<&'static [f64]>,
}

impl Solver<'_> {
    fn sweep(&mut self, subjects: &[Subject], start: &[Range]) -> Vec<FunctionRanges> {
        self.seen = start.into();
        let mut first_slot = self.module.globals.len() + self.module.arrays.len();
        let sweep_one = |subject: &Subject| {
            let sweep = Sweep {
                solver: self,
                subject,
                first_slot,
                knowledge: Knowledge::new(subject.function, &subject.definitions),
                arriving: vec![Range::EMPTY; subject.carried],
                unlikely: vec![Range::EMPTY; subject.carried],
                is_dead: false,
                starts: vec![0; subject.function.types.len()],
                operands: Vec::new(),
            };
            first_slot += subject.carried;
            sweep.run()
        };
        subjects.iter().map(sweep_one).collect()
    }

    fn observe(&mut self, slot: usize, range: Range) {
        self.seen[slot] = self.seen[slot].join(range);
        if let Some(rungs) = self.widening {
            self.assumed[slot] = self.assumed[slot].widened(range, rungs);
        }
    }
}

struct Sweep<'s, 'a> {
    solver: &'s mut Solver<'a>,
    subject: &'s Subject<'s>,
    first_slot: usize,
    knowledge: Knowledge<'s>,
    /// What the forward edges bring to each block parameter.
    arriving: Vec<Range>,
    /// The same for the edges that cannot be taken, for as far as the ranges have grown. They count
    /// only where there are no others, to let the sweep go on beyond a loop that has yet to end.
    unlikely: Vec<Range>,
    /// Whether the only edge into the current block cannot be taken.
    is_dead: bool,
    starts: Vec<u32>,
    operands: Vec<Range>,
}

impl Sweep<'_, '_> {
    fn run(mut self) -> FunctionRanges {
        let mut marks = Vec::new();
        for visit in &self.subject.cfg.tour {
            match *visit {
                Visit::Enter(block) => {
                    marks.push(self.knowledge.mark());
                    self.block(block);
                }
                Visit::Leave => self.knowledge.forget_since(marks.pop().unwrap_or(0)),
            }
        }
        let Self { knowledge, starts, operands, .. } = self;
        FunctionRanges { values: knowledge.into_ranges(), starts, operands }
    }

    fn block(&mut self, id: BlockId) {
        let Subject { function, cfg, firsts, .. } = self.subject;
        self.is_dead = matches!(*cfg.incoming(id),
            [(source, edge)] if !self.take_edge(&function[source].terminator, edge as usize));
        for (&parameter, index) in function[id].parameters.iter().zip(firsts[id.index()]..) {
            let range = match id {
                BlockId::ENTRY => Range::any(function.type_of(parameter)),
                _ => {
                    match self.arriving[index].join(self.solver.assumed[self.first_slot + index]) {
                        Range::EMPTY => self.unlikely[index],
                        range => range,
                    }
                }
            };
            self.knowledge.define(parameter, range);
        }
        function[id].instructions.iter().for_each(|instruction| self.instruction(instruction));
        let terminator = &function[id].terminator;
        for (number, edge) in terminator.edges().iter().enumerate() {
            if edge.arguments.is_empty() {
                continue;
            }
            let mark = self.knowledge.mark();
            let is_live = self.take_edge(terminator, number) && !self.is_dead;
            for (&argument, index) in edge.arguments.iter().zip(firsts[edge.target.index()]..) {
                let range = self.knowledge.get(argument);
                if !is_live {
                    self.unlikely[index] = self.unlikely[index].join(range);
                } else if cfg.retreats(id, edge.target) {
                    self.solver.observe(self.first_slot + index, range);
                } else {
                    self.arriving[index] = self.arriving[index].join(range);
                }
            }
            self.knowledge.forget_since(mark);
        }
    }

    /// Learns what holds on an edge, and says whether it can be taken.
    fn take_edge(&mut self, terminator: &Terminator, edge: usize) -> bool {
        let Terminator::Branch(condition, _) = *terminator else { return true };
        let is_possible = self.knowledge.allows(condition, edge == 0);
        self.knowledge.assume(condition, edge == 0);
        is_possible
    }

    fn instruction(&mut self, instruction: &Instruction) {
        let start = self.operands.len();
        self.starts[instruction.result.index()] = start as u32;
        self.operands.extend(instruction.operands.iter().map(|&it| self.knowledge.get(it)));
        let ranges = &self.operands[start..];
        let ty = self.subject.function.type_of(instruction.result);
        let arrays = self.solver.module.globals.len();
        let saturates = self.solver.module.dialect.version.saturates();
        let range = match (instruction.op, &instruction.operands[..]) {
            (Op::Store(_) | Op::StoreElement(_), _) if self.is_dead => return,
            (Op::Store(global), _) => return self.solver.observe(global.index(), ranges[0]),
            (Op::StoreElement(id), _) => {
                return self.solver.observe(arrays + id.index(), ranges[2]);
            }
            (Op::Check(_), &[value, low, high]) => {
                return self.knowledge.pass_check(value, low, high);
            }
            _ if !matches!(ty, Type::Integer | Type::Single) => return,
            (Op::Lookup(table), _) => {
                let range = |bits| transfer(Op::Constant(bits), &[], false, ty);
                table.entries(self.solver.module).map(range).fold(Range::EMPTY, Range::join)
            }
            (Op::Load(global), _) => self.solver.assumed[global.index()],
            (Op::LoadElement(array), _) => self.solver.assumed[arrays + array.index()],
            (Op::Float(Arithmetic::Subtract, _), &[a, b])
                if let Some(remainder) = self.knowledge.remainder(a, b, saturates) =>
            {
                remainder
            }
            (op, operands) => transfer(op, ranges, matches!(operands, [a, b] if a == b), ty),
        };
        let range = match (instruction.op, ranges) {
            (Op::Float(arithmetic, _), &[a, b]) if saturates => saturated(arithmetic, a, b, range),
            _ => range,
        };
        self.knowledge.define(instruction.result, range);
    }
}
