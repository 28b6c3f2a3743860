//! FOR and NEXT.
//!
//! A NEXT whose loop is known is a branch. One that searches the real stack goes through two shared
//! switches: to the FOR that it found, and, if that loop ends, back to what follows the NEXT.

use super::{Builder, Hidden};
use crate::plan::{Next, constant};
use crate::{BlockId, Op, Type, Value};
use basicc_program::{Loop, Span, StatementKind, VariableId};
use basicc_runtime::Error;
use basicc_runtime::native::loops;

#[derive(Default)]
pub(super) struct Searches {
    /// Each tracked FOR, with the block of its body.
    headers: Vec<(usize, BlockId)>,
    /// The block after each searching NEXT.
    exits: Vec<BlockId>,
    /// The block that takes the number of the FOR that was found.
    dispatch: Option<BlockId>,
}

impl<'a> Builder<'a> {
    pub(super) fn begin_loop(&mut self, index: usize, header: &Loop, span: Span) {
        let [limit, step] = [&header.limit, &header.step].map(|part| self.expression(part));
        self.locate(span);
        self.store_hidden(Hidden::Loop(index, 0), limit);
        self.store_hidden(Hidden::Loop(index, 1), step);
        if self.plan.loops.is_tracked(header.variable) {
            let number = self.integer(self.searches.headers.len() as i64);
            let body = self.block_of(index + 1);
            self.searches.headers.push((index, body));
            let [variable, depth] = self.loop_key(Some(header.variable));
            let [limit, step] =
                [limit, step].map(|it| self.emit(Op::Reinterpret, &[it], Type::Double));
            self.call(&loops::ENTER, &[variable, depth, number, limit, step]);
        }
    }

    pub(super) fn next(&mut self, index: usize, variable: Option<VariableId>) {
        match self.plan.loops.next(self.program, index) {
            Next::Known { header, unwinds } => self.known_next(index, header, unwinds),
            Next::Searched => {
                let found = self.find_loop(variable);
                self.set_hidden(Hidden::Next, self.searches.exits.len());
                let exit = self.block_of(index + 1);
                self.searches.exits.push(exit);
                let dispatch = self.searches.dispatch.unwrap_or_else(|| self.new_block());
                self.searches.dispatch = Some(dispatch);
                self.jump(dispatch, &[found]);
            }
            Next::Orphaned => self.stop(Error::NEXT_WITHOUT_FOR),
        }
    }

    /// Empties the real stack, if the program has one.
    pub(super) fn reset_loops(&mut self) {
        if self.plan.loops.tracks_any() {
            let rules = self.integer(loops::encode(self.program.dialect.loops).into());
            self.call(&loops::RESET, &[rules]);
        }
    }

    /// Fills the blocks that searching NEXTs share, now that all the FORs are known.
    pub(super) fn finish_searches(&mut self) {
        let Searches { headers, exits, dispatch } = std::mem::take(&mut self.searches);
        let Some(dispatch) = dispatch else { return };
        // The search has just told the runtime where the NEXT is.
        self.position = None;
        let ended = self.new_block();
        let mut advances = Vec::new();
        for (header, body) in headers {
            self.block = self.new_block();
            advances.push(self.block);
            self.advance(header, body, ended, |builder, part, ty| {
                let bits = builder.call([&loops::LIMIT, &loops::STEP][part], &[]);
                builder.emit(Op::Reinterpret, &[bits], ty)
            });
        }
        self.block = dispatch;
        let found = self.parameter(dispatch, Type::Integer);
        self.switch(found, &advances);
        self.block = ended;
        self.call(&loops::LEAVE, &[]);
        let next = self.load_hidden(Hidden::Next, Type::Integer);
        self.switch(next, &exits);
    }

    fn known_next(&mut self, index: usize, header: usize, unwinds: bool) {
        let variable = self.loop_at(header).variable;
        if unwinds {
            self.find_loop(Some(variable));
        }
        let (body, ended) = (self.block_of(header + 1), self.new_block());
        self.advance(header, body, ended, |builder, part, ty| {
            builder.load_hidden(Hidden::Loop(header, part), ty)
        });
        self.block = ended;
        if self.plan.loops.is_tracked(variable) {
            self.call(&loops::LEAVE, &[]);
        }
        self.go_to(index + 1);
    }

    /// Steps the loop at `header`. `fetch` gets its limit (0) or step (1), unless that is constant.
    fn advance(
        &mut self,
        header: usize,
        body: BlockId,
        ended: BlockId,
        fetch: impl Fn(&mut Self, usize, Type) -> Value,
    ) {
        let Loop { limit, step, again, .. } = self.loop_at(header);
        self.advancing = Some([(0, limit), (1, step)].map(|(part, expr)| match constant(expr) {
            Some(value) => self.constant(&value),
            None => fetch(self, part, expr.ty.into()),
        }));
        self.freezing(|builder| builder.branch_on(again, body, ended));
    }

    fn find_loop(&mut self, variable: Option<VariableId>) -> Value {
        let key = self.loop_key(variable);
        self.call(&loops::FIND, &key)
    }

    fn loop_key(&mut self, variable: Option<VariableId>) -> [Value; 2] {
        let variable = self.integer(variable.map_or(-1, |variable| variable.0.into()));
        [variable, self.load_hidden(Hidden::GosubDepth, Type::Integer)]
    }

    fn loop_at(&self, header: usize) -> &'a Loop {
        match &self.program.statements[header].kind {
            StatementKind::For(found) => found,
            other => unreachable!("{other:?} begins no loop"),
        }
    }
}
