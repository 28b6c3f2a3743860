//! Keeps the main program's variables in values instead of memory, region by region.
//!
//! A small program is one region. In a large one the regions are the loops that are not too large,
//! since a value that is live everywhere makes register allocation quadratic. A region loads its
//! variables on the way in, and stores those that it changed on the way out.

use super::rename::Renames;
use crate::analysis::Liveness;
use crate::graph::{Cfg, Loops};
use crate::{
    BlockId, Edge, Function, Global, GlobalId, Instruction, Module, Op, Terminator, Type, Value,
};
use rustc_hash::FxHashMap;

/// The most instructions in a program that is promoted as a whole, and in a loop of a larger one.
const PROGRAM_SIZE: usize = 2500;
const LOOP_SIZE: usize = 1200;
/// The most variables that one region promotes.
const VARIABLES: usize = 48;

struct Region {
    /// Its blocks, in reverse postorder.
    blocks: Vec<BlockId>,
    variables: Vec<Variable>,
    /// Whether stores stay where they are, so that memory is always up to date.
    writes_through: bool,
}

struct Variable {
    global: GlobalId,
    ty: Type,
    is_stored: bool,
}

pub(super) fn run(module: &mut Module) {
    // The entry of a resumable program does nothing but choose between the two ways in.
    if !matches!(module.functions[0][BlockId::ENTRY].terminator, Terminator::Branch(..) if module.resumable)
    {
        empty_the_entry(&mut module.functions[0]);
    }
    let cfg = Cfg::of(&module.functions[0]);
    let liveness = Liveness::of(module, &cfg);
    let Module { globals, functions, resumable, .. } = module;
    let function = &mut functions[0];
    let mut homes = vec![None; function.blocks.len()];
    let mut regions = Vec::new();
    for blocks in choose_regions(function, &cfg) {
        blocks.iter().for_each(|block| homes[block.index()] = Some(regions.len()));
        let variables = choose_variables(function, &blocks, globals);
        let edges = blocks.iter().flat_map(|&block| function[block].terminator.edges());
        let exits = edges.filter(|edge| homes[edge.target.index()] != Some(regions.len())).count();
        let exit_stores = exits * variables.iter().filter(|variable| variable.is_stored).count();
        let writes_through = *resumable || exit_stores > size(function, &blocks);
        regions.push(Region { blocks, variables, writes_through });
    }
    let mut promoter = Promoter {
        function,
        liveness: &liveness,
        regions: &regions,
        homes: &homes,
        passed: vec![Vec::new(); homes.len()],
        at_end: vec![Vec::new(); homes.len()],
        renames: Renames::default(),
    };
    for region in &regions {
        region.blocks.iter().for_each(|&block| promoter.rewrite_block(block, region, &cfg));
    }
    cfg.order.iter().for_each(|&block| promoter.rewrite_edges(block));
    promoter.renames.apply(promoter.function);
}

/// The entry is in no region, since a region loads its variables on the edges into it.
fn empty_the_entry(function: &mut Function) {
    let start = function.new_block(Terminator::Jump(Edge::to(BlockId::at(function.blocks.len()))));
    function.blocks.swap(BlockId::ENTRY.index(), start.index());
    function[BlockId::ENTRY].parameters = std::mem::take(&mut function[start].parameters);
}

fn size(function: &Function, blocks: &[BlockId]) -> usize {
    blocks.iter().map(|&block| function[block].instructions.len() + 1).sum()
}

fn choose_regions(function: &Function, cfg: &Cfg) -> Vec<Vec<BlockId>> {
    if size(function, &cfg.order) <= PROGRAM_SIZE {
        return vec![cfg.order[1..].into()];
    }
    Loops::busy(function, cfg).largest(LOOP_SIZE, |block| size(function, &[block]))
}

/// The globals that the blocks use most.
fn choose_variables(function: &Function, blocks: &[BlockId], globals: &[Global]) -> Vec<Variable> {
    let mut uses = FxHashMap::<GlobalId, (usize, bool)>::default();
    for instruction in blocks.iter().flat_map(|&block| &function[block].instructions) {
        match instruction.op {
            Op::Load(global) => uses.entry(global).or_default().0 += 1,
            Op::Store(global) => uses.entry(global).or_default().1 = true,
            _ => {}
        }
    }
    let mut uses: Vec<_> = uses.into_iter().filter(|&(_, (loads, _))| loads > 0).collect();
    uses.sort_by_key(|&(global, (loads, _))| (std::cmp::Reverse(loads), global));
    uses.truncate(VARIABLES);
    uses.sort_by_key(|&(global, _)| global);
    let variable = |(global, (_, is_stored)): (GlobalId, _)| Variable {
        global,
        ty: globals[global.index()].ty,
        is_stored,
    };
    uses.into_iter().map(variable).collect()
}

struct Promoter<'a> {
    function: &'a mut Function,
    liveness: &'a Liveness,
    regions: &'a [Region],
    /// The region of each block.
    homes: &'a [Option<usize>],
    /// For each block, which of its region's variables have become its parameters.
    passed: Vec<Vec<usize>>,
    /// For each block, the value of each of its region's variables at its end, if that is live.
    at_end: Vec<Vec<Option<Value>>>,
    renames: Renames,
}

impl Promoter<'_> {
    fn rewrite_block(&mut self, block: BlockId, region: &Region, cfg: &Cfg) {
        let mut current = match *cfg.incoming(block) {
            [(source, _)] if self.homes[source.index()] == self.homes[block.index()] => {
                self.at_end[source.index()].clone()
            }
            _ => self.add_parameters(block, region),
        };
        let slot = |global| region.variables.binary_search_by_key(&global, |it| it.global).ok();
        let mut kept = Vec::new();
        for instruction in std::mem::take(&mut self.function[block].instructions) {
            match instruction.op {
                Op::Load(global) if let Some(slot) = slot(global) => {
                    let value = current[slot].expect("a variable that is loaded is live");
                    self.renames.insert(instruction.result, value);
                }
                Op::Store(global) if let Some(slot) = slot(global) => {
                    current[slot] = Some(instruction.operands[0]);
                    kept.extend(region.writes_through.then_some(instruction));
                }
                Op::Clear => {
                    kept.push(instruction);
                    for (value, variable) in current.iter_mut().zip(&region.variables) {
                        *value = Some(self.function.append(
                            &mut kept,
                            Op::Constant(0),
                            &[],
                            variable.ty,
                        ));
                    }
                }
                Op::Invoke(_) => self.invoke(instruction, region, &mut current, &mut kept),
                _ => kept.push(instruction),
            }
        }
        self.function[block].instructions = kept;
        self.at_end[block.index()] = current;
    }

    /// A user function finds its variables in memory, and leaves them there.
    fn invoke(
        &mut self,
        call: Instruction,
        region: &Region,
        current: &mut [Option<Value>],
        code: &mut Vec<Instruction>,
    ) {
        let Liveness { read_by_calls, written_by_calls, .. } = self.liveness;
        for (value, &Variable { global, is_stored, .. }) in current.iter().zip(&region.variables) {
            if is_stored && !region.writes_through && read_by_calls[global.index()] {
                let value = value.expect("a variable that a function reads is live");
                self.function.append(code, Op::Store(global), &[value], Type::Unit);
            }
        }
        code.push(call);
        for (value, &Variable { global, ty, .. }) in current.iter_mut().zip(&region.variables) {
            if written_by_calls[global.index()] {
                *value = Some(self.function.append(code, Op::Load(global), &[], ty));
            }
        }
    }

    fn add_parameters(&mut self, block: BlockId, region: &Region) -> Vec<Option<Value>> {
        let parameter = |(slot, variable): (usize, &Variable)| {
            self.liveness.before(block)[variable.global.index()].then(|| {
                let value = self.function.new_value(variable.ty);
                self.function[block].parameters.push(value);
                self.passed[block.index()].push(slot);
                value
            })
        };
        region.variables.iter().enumerate().map(parameter).collect()
    }

    fn rewrite_edges(&mut self, block: BlockId) {
        let (home, regions) = (self.homes[block.index()], self.regions);
        let current = std::mem::take(&mut self.at_end[block.index()]);
        let value = |slot: usize| current[slot].expect("a variable that is passed on is live");
        for index in 0..self.function[block].terminator.edges().len() {
            let target = self.function[block].terminator.edges()[index].target;
            let passed = self.passed[target.index()].clone();
            let (mut code, mut arguments) = (Vec::new(), Vec::new());
            if home == self.homes[target.index()] {
                arguments.extend(passed.into_iter().map(value));
            } else {
                let left = home.map(|home| &regions[home]).filter(|it| !it.writes_through);
                for (slot, variable) in left.iter().flat_map(|it| it.variables.iter().enumerate()) {
                    if variable.is_stored && self.liveness.before(target)[variable.global.index()] {
                        self.function.append(
                            &mut code,
                            Op::Store(variable.global),
                            &[value(slot)],
                            Type::Unit,
                        );
                    }
                }
                if let Some(entered) = self.homes[target.index()] {
                    for Variable { global, ty, .. } in
                        passed.iter().map(|&it| &regions[entered].variables[it])
                    {
                        arguments.push(self.function.append(
                            &mut code,
                            Op::Load(*global),
                            &[],
                            *ty,
                        ));
                    }
                }
            }
            self.function[block].terminator.edges_mut()[index].arguments.extend(arguments);
            self.function.insert_on_edge(block, index, code);
        }
    }
}
