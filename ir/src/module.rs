//! Modules, functions, blocks and values.

use crate::Op;
use basicc_runtime::{Dialect, Image, Stop};
use smallvec::SmallVec;

/// A whole program.
#[derive(Clone)]
pub struct Module {
    /// The dialect whose runtime it needs.
    pub dialect: &'static Dialect,
    /// The listing and resources that go with the code.
    pub image: Image,
    /// The variables in memory. They start as zero.
    pub globals: Vec<Global>,
    /// The arrays. Their elements start as zero.
    pub arrays: Vec<Array>,
    /// The string constants, and the bytes of each [`crate::Table`].
    pub literals: Vec<Vec<u8>>,
    /// The main program, then the user functions that were not inlined.
    pub functions: Vec<Function>,
    /// Whether the main program is entered again after an error, with its parameter set. Memory
    /// must then be up to date wherever an error can arise.
    pub resumable: bool,
}

/// A variable in memory.
#[derive(Clone, Debug)]
pub struct Global {
    /// Its name in the text form.
    pub name: String,
    /// What it holds.
    pub ty: Type,
}

/// An array, seen as a flat run of elements.
#[derive(Clone, Debug)]
pub struct Array {
    /// Its name in the text form.
    pub name: String,
    /// What its elements hold.
    pub ty: Type,
    /// The bytes in an element. An integer may take fewer than 8.
    pub width: u32,
    /// The number of elements, if that is known before the program runs.
    pub length: Option<u32>,
    /// Whether [`Op::Clear`] zeroes it.
    pub cleared: bool,
}

/// The main program or a user function.
#[derive(Clone, Debug)]
pub struct Function {
    /// Its name in the text form.
    pub name: String,
    /// The type that it returns.
    pub result: Type,
    /// The blocks. The first is the entry: its parameters are the function's, and no edge leads
    /// to it.
    pub blocks: Vec<Block>,
    /// The type of each value.
    pub types: Vec<Type>,
}

/// Instructions that run in order, unless one raises an error.
#[derive(Clone, Debug)]
pub struct Block {
    /// The values that each incoming edge supplies.
    pub parameters: Vec<Value>,
    /// The instructions.
    pub instructions: Vec<Instruction>,
    /// Where control goes next.
    pub terminator: Terminator,
    /// The higher, the more often it is thought to run. At 0, small code matters more than fast.
    pub heat: u32,
}

/// An operation on values.
#[derive(Clone, Debug)]
pub struct Instruction {
    /// The value that it defines, of type [`Type::Unit`] if it only has effects.
    pub result: Value,
    /// What it does.
    pub op: Op,
    /// Its operands.
    pub operands: SmallVec<[Value; 4]>,
    /// Where in the listing it stands; `None` where an error belongs to the call that led here.
    pub position: Option<u32>,
}

/// The end of a block.
#[derive(Clone, Debug)]
pub enum Terminator {
    /// Takes the edge.
    Jump(Edge),
    /// Takes the first edge unless the integer is zero, and then the second.
    Branch(Value, [Edge; 2]),
    /// Takes the edge that the integer selects, or else the last.
    Switch(Value, Vec<Edge>),
    /// Leaves a user function.
    Return(Option<Value>),
    /// Ends the run, at a position as in [`Instruction::position`].
    Stop(Stop, Option<u32>),
}

/// A transfer of control, with values for the target's parameters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edge {
    /// The block to go to.
    pub target: BlockId,
    /// The values for its parameters.
    pub arguments: Vec<Value>,
}

/// The type of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// No value.
    Unit,
    /// 64 bits: a machine integer, or a *whole*, which [`Op::Whole`] describes.
    Integer,
    /// Microsoft's single precision.
    Single,
    /// Microsoft's double precision.
    Double,
    /// SCELBAL's floating point.
    Float23,
    /// MicroWorld's decimal floating point.
    Decimal,
    /// A view of some bytes in a string variable, an element, a literal or a scratch buffer.
    Text,
    /// The address of an array's elements, or of room for a string.
    Address,
}

impl Type {
    /// The bytes that a variable of this type takes in memory.
    pub fn size(self) -> u32 {
        if self == Self::Text { size_of::<basicc_runtime::Text>() as u32 } else { 8 }
    }
}

impl From<basicc_runtime::Type> for Type {
    fn from(ty: basicc_runtime::Type) -> Self {
        use basicc_runtime::Type as Source;
        match ty {
            Source::Unit => Self::Unit,
            Source::Integer => Self::Integer,
            Source::Single => Self::Single,
            Source::Double => Self::Double,
            Source::Float23 => Self::Float23,
            Source::Decimal => Self::Decimal,
            Source::Text => Self::Text,
        }
    }
}

macro_rules! indices {
    ($($(#[$doc:meta])* $name:ident = $prefix:literal,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(u32);

        impl $name {
            /// The one at this position in its list.
            pub const fn at(index: usize) -> Self {
                Self(index as u32)
            }

            /// The position in its list.
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
                write!(formatter, "{}{}", $prefix, self.0)
            }
        }
    )*};
}

indices! {
    /// An index into [`Function::types`].
    Value = "v",
    /// An index into [`Function::blocks`].
    BlockId = "block",
    /// An index into [`Module::globals`].
    GlobalId = "global",
    /// An index into [`Module::arrays`].
    ArrayId = "array",
    /// An index into [`Module::functions`].
    FunctionId = "function",
}

impl BlockId {
    /// The block in which a function starts.
    pub const ENTRY: Self = Self(0);
}

impl Function {
    /// A function with no blocks yet.
    pub(crate) fn new(name: &str, result: Type) -> Self {
        Self { name: name.into(), result, blocks: Vec::new(), types: Vec::new() }
    }

    /// The type of a value.
    pub fn type_of(&self, value: Value) -> Type {
        self.types[value.index()]
    }

    /// Every block's id.
    pub fn block_ids(&self) -> impl DoubleEndedIterator<Item = BlockId> + use<> {
        (0..self.blocks.len()).map(BlockId::at)
    }

    /// Every instruction, block by block.
    pub fn instructions(&self) -> impl Iterator<Item = &Instruction> {
        self.blocks.iter().flat_map(|block| &block.instructions)
    }

    pub(crate) fn new_value(&mut self, ty: Type) -> Value {
        self.types.push(ty);
        Value::at(self.types.len() - 1)
    }

    pub(crate) fn new_block(&mut self, terminator: Terminator) -> BlockId {
        self.blocks.push(Block::new(terminator));
        BlockId::at(self.blocks.len() - 1)
    }

    /// An instruction that is in no block yet.
    pub(crate) fn new_instruction(&mut self, op: Op, operands: &[Value], ty: Type) -> Instruction {
        Instruction { result: self.new_value(ty), op, operands: operands.into(), position: None }
    }

    /// Adds a new instruction to `code`, and gives its result.
    pub(crate) fn append(
        &mut self,
        code: &mut Vec<Instruction>,
        op: Op,
        operands: &[Value],
        ty: Type,
    ) -> Value {
        code.push(self.new_instruction(op, operands, ty));
        code[code.len() - 1].result
    }

    /// Puts a new block with `instructions` on one of `from`'s edges.
    pub(crate) fn insert_on_edge(&mut self, from: BlockId, edge: usize, code: Vec<Instruction>) {
        if matches!(self[from].terminator, Terminator::Jump(_)) {
            self[from].instructions.extend(code);
        } else if !code.is_empty() {
            let detour = Edge::to(BlockId::at(self.blocks.len()));
            let onward = std::mem::replace(&mut self[from].terminator.edges_mut()[edge], detour);
            let block = self.new_block(Terminator::Jump(onward));
            self[block].instructions = code;
        }
    }
}

impl std::ops::Index<BlockId> for Function {
    type Output = Block;

    fn index(&self, block: BlockId) -> &Block {
        &self.blocks[block.index()]
    }
}

impl std::ops::IndexMut<BlockId> for Function {
    fn index_mut(&mut self, block: BlockId) -> &mut Block {
        &mut self.blocks[block.index()]
    }
}

impl Block {
    pub(crate) fn new(terminator: Terminator) -> Self {
        Self { parameters: Vec::new(), instructions: Vec::new(), terminator, heat: 1 }
    }

    pub(crate) fn map_uses(&mut self, mut map: impl FnMut(Value) -> Value) {
        for operand in self.instructions.iter_mut().flat_map(|it| &mut it.operands) {
            *operand = map(*operand);
        }
        self.terminator.map_uses(map);
    }

    /// The values that it defines.
    pub(crate) fn defined(&self) -> impl Iterator<Item = Value> {
        let results = self.instructions.iter().map(|instruction| instruction.result);
        self.parameters.iter().copied().chain(results)
    }
}

impl Edge {
    /// An edge without arguments.
    pub(crate) fn to(target: BlockId) -> Self {
        Self { target, arguments: Vec::new() }
    }
}

impl Terminator {
    /// The edges that it can take.
    pub fn edges(&self) -> &[Edge] {
        match self {
            Self::Jump(edge) => std::slice::from_ref(edge),
            Self::Branch(_, edges) => edges,
            Self::Switch(_, edges) => edges,
            Self::Return(_) | Self::Stop(..) => &[],
        }
    }

    pub(crate) fn edges_mut(&mut self) -> &mut [Edge] {
        match self {
            Self::Jump(edge) => std::slice::from_mut(edge),
            Self::Branch(_, edges) => edges,
            Self::Switch(_, edges) => edges,
            Self::Return(_) | Self::Stop(..) => &mut [],
        }
    }

    /// The value that it tests or returns.
    pub(crate) fn operand(&self) -> Option<Value> {
        match *self {
            Self::Branch(value, _) | Self::Switch(value, _) => Some(value),
            Self::Return(value) => value,
            Self::Jump(_) | Self::Stop(..) => None,
        }
    }

    /// Its operand and the arguments of its edges.
    pub(crate) fn uses(&self) -> impl Iterator<Item = Value> {
        let arguments = self.edges().iter().flat_map(|edge| edge.arguments.iter().copied());
        self.operand().into_iter().chain(arguments)
    }

    pub(crate) fn map_uses(&mut self, mut map: impl FnMut(Value) -> Value) {
        if let Self::Branch(value, _) | Self::Switch(value, _) | Self::Return(Some(value)) = self {
            *value = map(*value);
        }
        for argument in self.edges_mut().iter_mut().flat_map(|edge| &mut edge.arguments) {
            *argument = map(*argument);
        }
    }
}
