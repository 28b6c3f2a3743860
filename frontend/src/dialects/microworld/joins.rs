//! Formulas that only join strings, which can do without the string buffer.

use super::Parser;
use super::expression::{valued, whole};
use crate::Listing;
use crate::program::{Error, Expr, ExprKind, Operator, Place, Type};
use basicc_runtime::Line;
use basicc_runtime::dialects::microworld::buffer::{
    APPEND, CHARACTER, CLEAR, LEAVE, LONGEST_STRING,
};

/// Whether a program could see what a formula has left in the buffer, which only ASC("") does.
pub(super) fn can_see_buffer(listing: &Listing) -> bool {
    let letters = listing.text.iter().filter(|byte| byte.is_ascii_alphabetic());
    let letters: Vec<_> = letters.map(u8::to_ascii_uppercase).collect();
    letters.windows(3).any(|word| word == b"ASC" || word == b"VAL")
        || listing.lines.last().is_some_and(|line| line.number == Line::DIRECT)
}

impl Parser<'_> {
    /// A formula as a Decimal or a Text.
    pub(super) fn value_of(&mut self, formula: Expr) -> Expr {
        let Some(parts) = parts(&formula) else { return valued(formula) };
        let (mut steps, mut texts) = (Vec::new(), Vec::new());
        let mut length = Expr::integer(0, formula.span);
        for (part, span) in parts {
            let is_settled = matches!(part.kind, ExprKind::Load(Place::Variable(_)));
            let text = if is_settled { part } else { self.keep(part, &mut steps) };
            let more = Expr::operate(Operator::Length, [text.clone()], span);
            length = Expr::operate(Operator::Add, [length, more], span);
            steps.push(length.clone().bounded(0..=LONGEST_STRING as i32, Error::STRING_TOO_LONG));
            texts.push(text);
        }
        let span = formula.span;
        if self.state.can_see_buffer {
            steps.extend(texts.iter().rev().map(|text| Expr::call(&LEAVE, [text.clone()], span)));
        }
        // The join stays outermost, so that an assignment can make it in place.
        steps.push(texts.remove(0));
        let join = |left, right| Expr::operate(Operator::Join, [left, right], span);
        texts.into_iter().fold(Expr::sequence(steps, span), join)
    }
}

/// The strings that a formula joins, if they are few and it does nothing else.
fn parts(formula: &Expr) -> Option<Vec<(Expr, crate::Span)>> {
    const MOST: usize = 8;
    let ExprKind::Sequence(steps) = &formula.kind else { return None };
    let [Expr { kind: ExprKind::Call(first, _), .. }, rest @ ..] = &steps[..] else { return None };
    (**first == CLEAR && formula.ty == Type::Unit && (1..=MOST).contains(&rest.len()))
        .then_some(())?;
    let part = |step: &Expr| match &step.kind {
        ExprKind::Call(routine, text) if **routine == APPEND => Some((text[0].clone(), step.span)),
        ExprKind::Call(routine, code) if **routine == CHARACTER => {
            let code = Expr { span: step.span, ..code[0].clone() };
            Some((Expr::operate(Operator::Character, [whole(code)], step.span), step.span))
        }
        _ => None,
    };
    rest.iter().map(part).collect()
}
