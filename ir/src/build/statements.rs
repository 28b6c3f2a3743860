//! Statements.

use super::Builder;
use basicc_program::{Statement, StatementKind};

impl Builder<'_> {
    /// Fills the current block, and any more that the statement needs.
    pub(super) fn statement(&mut self, index: usize) {
        let program = self.program;
        let Statement { kind, span } = &program.statements[index];
        self.locate(*span);
        match kind {
            StatementKind::Do(expr) => drop(self.expression(expr)),
            StatementKind::For(header) => self.begin_loop(index, header, *span),
            StatementKind::Dim(array, bounds) => self.dim(*array, bounds, *span),
            StatementKind::Erase(array) => self.erase(*array),
            StatementKind::Clear => self.clear(),
            StatementKind::Goto(label) => return self.go_to(program.target(*label)),
            StatementKind::GotoUnless(condition, label) => {
                let otherwise = self.block_of(program.target(*label));
                let then = self.block_of(index + 1);
                return self.branch_on(condition, then, otherwise);
            }
            StatementKind::Switch(selector, labels) => {
                let selector = self.expression(selector);
                let statements = labels.iter().map(|&it| program.target(it)).chain([index + 1]);
                let targets: Vec<_> = statements.map(|it| self.block_of(it)).collect();
                return self.switch(selector, &targets);
            }
            StatementKind::Gosub(label) => return self.gosub(index, program.target(*label)),
            StatementKind::Return => return self.return_from_subroutine(index),
            StatementKind::Next(variable) => return self.next(index, *variable),
            StatementKind::Finish(stop) => return self.stop(*stop),
        }
        self.go_to(index + 1);
    }
}
