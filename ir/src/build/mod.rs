//! Builds the SSA form of a typed program.
//!
//! Every variable starts out in memory, so nothing is live from one statement to the next and
//! construction is linear. The `promote` pass then lifts variables into values where that pays.

mod arrays;
mod copies;
mod emit;
mod expressions;
mod frames;
mod functions;
mod loops;
mod roles;
mod statements;
mod subroutines;

use crate::plan::Plan;
use crate::{ArrayId, BlockId, Function, FunctionId, GlobalId, Level, Module, Op, Type};
use basicc_program as program;
use basicc_program::Program;
use copies::{Replica, Site};
use rustc_hash::{FxHashMap, FxHashSet};

/// Translates a typed program, inlining subroutines and functions if `level` asks for it.
pub fn build(program: &Program<impl Copy + Into<program::Rules>>, level: Level) -> Module {
    build_module(&program.clone().with_rules(), level)
}

fn build_module(program: &Program, level: Level) -> Module {
    let plan = Plan::of(program);
    let mut builder = Builder::new(program, &plan, level);
    builder.main(level);
    builder.outlined_functions();
    builder.module
}

struct Builder<'a> {
    program: &'a Program,
    plan: &'a Plan,
    module: Module,
    /// The function being built, and the block that instructions go to.
    function: Function,
    block: BlockId,
    /// The position that instructions get. It is `frozen` inside a function or a NEXT.
    position: Option<u32>,
    frozen: bool,
    /// The first scratch buffer that no text in use lives in.
    scratch: u32,

    /// The block of each statement reached so far, and those not yet filled.
    blocks: FxHashMap<Site, BlockId>,
    pending: Vec<Site>,
    /// The copies of the program, and the one that the current statement belongs to.
    copies: Vec<Replica>,
    copy: usize,
    /// The statement being built, unless the code is shared by several.
    current: Option<usize>,
    calls: subroutines::Calls,
    searches: loops::Searches,
    /// The limit and step for the NEXT being built.
    advancing: Option<[crate::Value; 2]>,
    /// The user functions that are called rather than inlined, in the module's order.
    outlined: Vec<program::FunctionId>,
    /// How many more expression nodes inlined functions may add.
    function_budget: usize,

    hidden: FxHashMap<Hidden, GlobalId>,
    hidden_arrays: FxHashMap<Hidden, ArrayId>,
    literals: FxHashMap<Vec<u8>, u32>,
    names: FxHashSet<String>,
}

/// A variable that the compiler makes up.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Hidden {
    GosubDepth,
    /// Which of its family's GOSUBs a subroutine is to go back to.
    Caller,
    FunctionDepth,
    /// Whether tracing is on.
    Tracing,
    /// Which NEXT is searching.
    Next,
    /// The limit (0) or step (1) of the FOR at a statement.
    Loop(usize, usize),
    /// The bits of the frames above the latest GOSUB, and of those that a GOSUB has hidden.
    OpenLoops,
    CallersLoops,
    /// The bits of the frames under a variable's, and the number of the FOR that pushed it.
    Under(program::VariableId),
    Header(program::VariableId),
    /// An array's number of dimensions, 0 while it has none.
    Rank(program::ArrayId),
    Elements(program::ArrayId),
    Count(program::ArrayId),
    Bound(program::ArrayId, usize),
}

impl<'a> Builder<'a> {
    fn new(program: &'a Program, plan: &'a Plan, level: Level) -> Self {
        let module = Module {
            dialect: program.dialect.runtime,
            image: program.image.clone(),
            globals: Vec::new(),
            arrays: Vec::new(),
            literals: Vec::new(),
            functions: Vec::new(),
            resumable: program.recovery.is_some(),
        };
        let growth = if level == Level::Full { 400 + program.statements.len() / 8 } else { 0 };
        let mut builder = Self {
            program,
            plan,
            module,
            function: Function::new("main", Type::Unit),
            block: BlockId::ENTRY,
            position: None,
            frozen: false,
            scratch: 0,
            blocks: FxHashMap::default(),
            pending: Vec::new(),
            copies: vec![Replica::Original],
            copy: 0,
            current: None,
            calls: subroutines::Calls::new(growth),
            searches: loops::Searches::new(program),
            advancing: None,
            outlined: Vec::new(),
            function_budget: 10 * growth,
            hidden: FxHashMap::default(),
            hidden_arrays: FxHashMap::default(),
            literals: FxHashMap::default(),
            names: FxHashSet::default(),
        };
        for variable in &program.variables {
            builder.declare_global(&variable.name, variable.ty.into());
        }
        builder.declare_arrays();
        builder
    }

    fn main(&mut self, level: Level) {
        self.block = self.new_block();
        let resuming = self.parameter(self.block, Type::Integer);
        if let Some(recovery) = self.program.recovery {
            let (resume, start) = (self.new_block(), self.new_block());
            self.branch(resuming, resume, start);
            self.block = resume;
            self.set_hidden(Hidden::FunctionDepth, 0);
            self.go_to(self.program.target(recovery));
            self.block = start;
        }
        self.reset_frames();
        self.go_to(0);
        while let Some(site) = self.pending.pop() {
            self.current = Some(site.statement);
            self.fill(site, level);
        }
        self.current = None;
        self.finish_searches();
        self.finish_returns();
        self.finish_function();
    }

    fn finish_function(&mut self) -> FunctionId {
        let finished = std::mem::replace(&mut self.function, Function::new("", Type::Unit));
        self.module.functions.push(finished);
        FunctionId::at(self.module.functions.len() - 1)
    }

    fn load_hidden(&mut self, hidden: Hidden, ty: Type) -> crate::Value {
        let global = self.hidden_global(hidden, ty);
        self.emit(Op::Load(global), &[], ty)
    }

    fn store_hidden(&mut self, hidden: Hidden, value: crate::Value) {
        let global = self.hidden_global(hidden, self.function.type_of(value));
        self.effect(Op::Store(global), &[value]);
    }

    fn set_hidden(&mut self, hidden: Hidden, value: usize) {
        let value = self.integer(value as i64);
        self.store_hidden(hidden, value);
    }

    fn hidden_global(&mut self, hidden: Hidden, ty: Type) -> GlobalId {
        if let Some(&global) = self.hidden.get(&hidden) {
            return global;
        }
        let global = self.declare_global(&self.hidden_name(hidden), ty);
        self.hidden.insert(hidden, global);
        global
    }

    fn hidden_name(&self, hidden: Hidden) -> String {
        let array = |id: program::ArrayId| &self.module.arrays[id.index()].name;
        let variable = |id: program::VariableId| &self.program.variables[id.index()].name;
        match hidden {
            Hidden::Caller => "gosub.stack".into(),
            Hidden::OpenLoops => "for.open".into(),
            Hidden::CallersLoops => "for.callers".into(),
            Hidden::Under(id) => format!("{}.under", variable(id)),
            Hidden::Header(id) => format!("{}.header", variable(id)),
            Hidden::GosubDepth => "gosub.depth".into(),
            Hidden::FunctionDepth => "function.depth".into(),
            Hidden::Tracing => "tracing".into(),
            Hidden::Next => "next".into(),
            Hidden::Loop(_, part) => ["for.limit", "for.step"][part].into(),
            Hidden::Rank(id) => format!("{}.rank", array(id)),
            Hidden::Elements(id) => format!("{}.elements", array(id)),
            Hidden::Count(id) => format!("{}.count", array(id)),
            Hidden::Bound(id, dimension) => format!("{}.bound{dimension}", array(id)),
        }
    }

    fn declare_global(&mut self, name: &str, ty: Type) -> GlobalId {
        let id = GlobalId::at(self.module.globals.len());
        let name = self.unique(name, id.index());
        self.module.globals.push(crate::Global { name, ty });
        id
    }

    /// The name, with the number if it is taken.
    fn unique(&mut self, name: &str, number: usize) -> String {
        if self.names.insert(name.into()) { name.into() } else { format!("{name}.{number}") }
    }
}
