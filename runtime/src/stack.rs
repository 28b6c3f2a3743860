//! The FOR loops in progress, kept as the originals kept them.

use crate::{Error, limits};
use alloc::vec::Vec;

/// How a dialect's FOR, NEXT, GOSUB and RETURN treat the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LoopRules {
    /// What FOR does when its variable already has a loop.
    pub reentry: Reentry,
    /// Whether NEXT abandons inner loops to find its variable's. If not, it must name the innermost.
    pub next_searches: bool,
    /// Whether GOSUB hides the loops in progress, and RETURN abandons those begun since.
    pub shared_with_gosub: bool,
}

/// What FOR does when its variable already has a loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reentry {
    /// Abandons that loop and all those inside it.
    DropWithInner,
    /// Abandons that loop alone.
    DropAlone,
    /// Leaves it on the stack.
    Keep,
}

impl LoopRules {
    /// The rules of all the Altair BASICs.
    pub const MICROSOFT: Self =
        Self { reentry: Reentry::DropWithInner, next_searches: true, shared_with_gosub: true };
}

/// The loops in progress, innermost last, each with a `T` that says how it goes on.
///
/// `depth` is always the number of GOSUBs awaiting their RETURN.
#[derive(Debug)]
pub struct LoopStack<T> {
    rules: LoopRules,
    frames: Vec<Frame<T>>,
}

#[derive(Debug)]
struct Frame<T> {
    variable: u32,
    depth: usize,
    state: T,
}

impl<T> LoopStack<T> {
    /// A stack with no loops.
    pub fn new(rules: LoopRules) -> Self {
        Self { rules, frames: Vec::new() }
    }

    /// FOR.
    pub fn enter(&mut self, variable: u32, depth: usize, state: T) -> Result<(), Error> {
        if self.rules.reentry != Reentry::Keep
            && let Some(index) = self.search(variable, depth)
        {
            if self.rules.reentry == Reentry::DropAlone {
                self.frames.remove(index);
            } else {
                self.frames.truncate(index);
            }
        }
        if self.frames.len() == limits::LOOP_DEPTH {
            return Err(Error::OUT_OF_MEMORY);
        }
        self.frames.push(Frame { variable, depth, state });
        Ok(())
    }

    /// The start of NEXT: makes the loop of `variable`, if one is named, the innermost.
    pub fn find(&mut self, variable: Option<u32>, depth: usize) -> Result<&T, Error> {
        if let Some(variable) = variable.filter(|_| self.rules.next_searches) {
            let index = self.search(variable, depth).ok_or(Error::NEXT_WITHOUT_FOR)?;
            self.frames.truncate(index + 1);
        }
        let innermost = self.frames.last().filter(|frame| self.is_visible(frame, depth));
        let named = innermost.filter(|frame| variable.is_none_or(|name| name == frame.variable));
        named.map(|frame| &frame.state).ok_or(Error::NEXT_WITHOUT_FOR)
    }

    /// The innermost loop.
    pub fn innermost(&self) -> Option<&T> {
        self.frames.last().map(|frame| &frame.state)
    }

    /// The end of NEXT, when the innermost loop is over.
    pub fn leave(&mut self) {
        self.frames.pop();
    }

    /// RETURN, from a subroutine that ran at `depth`.
    pub fn leave_subroutine(&mut self, depth: usize) {
        if self.rules.shared_with_gosub {
            while self.frames.pop_if(|frame| frame.depth >= depth).is_some() {}
        }
    }

    /// Abandons every loop.
    pub fn clear(&mut self) {
        self.frames.clear();
    }

    fn search(&self, variable: u32, depth: usize) -> Option<usize> {
        let frames = self.frames.iter().enumerate().rev();
        let mut visible = frames.take_while(|(_, frame)| self.is_visible(frame, depth));
        visible.find(|(_, frame)| frame.variable == variable).map(|(index, _)| index)
    }

    fn is_visible(&self, frame: &Frame<T>, depth: usize) -> bool {
        !self.rules.shared_with_gosub || frame.depth == depth
    }
}
