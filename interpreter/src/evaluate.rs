//! Expressions.

use crate::Interpreter;
use crate::operators::{is_true, operate};
use basicc_program::{
    ArrayId, Error, Expr, ExprKind, FunctionId, Place, Span, Stop, Value, VariableId,
};
use basicc_runtime::limits;

/// How deep evaluation may recurse, through all the functions in progress, within
/// [`crate::STACK_SIZE`].
const EXPRESSION_DEPTH: usize = 100_000;

impl Interpreter<'_> {
    pub(crate) fn evaluate(&mut self, expr: &Expr) -> Result<Value, Stop> {
        if self.context.expression_depth == EXPRESSION_DEPTH || self.stack_limit.is_reached() {
            return Err(Error::OUT_OF_MEMORY.into());
        }
        self.context.expression_depth += 1;
        let value = self.compute(expr)?;
        self.context.expression_depth -= 1;
        Ok(value)
    }

    pub(crate) fn integer(&mut self, expr: &Expr) -> Result<i32, Stop> {
        match self.evaluate(expr)? {
            Value::Integer(value) => Ok(value),
            other => unreachable!("{other:?} stands for an Integer"),
        }
    }

    pub(crate) fn integers(&mut self, list: &[Expr]) -> Result<Vec<i32>, Stop> {
        list.iter().map(|expr| self.integer(expr)).collect()
    }

    /// Notes where an error would be reported. In a function or a NEXT, it stays where it was.
    pub(crate) fn locate(&mut self, span: Span) {
        if self.context.function_depth == 0 && self.context.advancing.is_none() {
            self.runtime.position = span.end;
        }
    }

    fn compute(&mut self, expr: &Expr) -> Result<Value, Stop> {
        Ok(match &expr.kind {
            ExprKind::Constant(value) => value.clone(),
            ExprKind::Load(place) => {
                let ordinal = self.find(place, expr.span)?;
                self.cell(place, ordinal).clone()
            }
            ExprKind::Assign(place, value) => {
                let ordinal = self.find(place, expr.span)?;
                *self.cell(place, ordinal) = self.evaluate(value)?;
                Value::Unit
            }
            ExprKind::Count(array) => Value::Integer(self.state.arrays.count(*array) as i32),
            ExprKind::Ordinal(array, subscripts) => {
                Value::Integer(self.ordinal(*array, subscripts, expr.span)? as i32)
            }
            ExprKind::Operate(operator, operands) => {
                let operands = self.operands(operands, expr.span)?;
                operate(*operator, &operands, self.runtime)?
            }
            ExprKind::Bounded(inner, range, error) => {
                let whole = match self.evaluate(inner)? {
                    Value::Integer(value) => value,
                    Value::Single(value) => value.floor().to_f64() as i32,
                    other => unreachable!("bounds on {other:?}"),
                };
                self.locate(expr.span);
                Value::Integer(range.contains(&whole).then_some(whole).ok_or(*error)?)
            }
            ExprKind::Call(routine, arguments) => {
                let arguments = self.operands(arguments, expr.span)?;
                (routine.invoke)(self.runtime, &arguments)?
            }
            ExprKind::Invoke(function) => self.invoke(*function, expr.span)?,
            ExprKind::Preserve(variables, inner) => self.preserve(variables, inner)?,
            ExprKind::Sequence(steps) => {
                steps.iter().try_fold(Value::Unit, |_, step| self.evaluate(step))?
            }
            ExprKind::Choose(parts) => {
                let [condition, then, otherwise] = &**parts;
                let chosen = if is_true(&self.evaluate(condition)?) { then } else { otherwise };
                self.evaluate(chosen)?
            }
            ExprKind::Raise(error) => {
                self.locate(expr.span);
                return Err((*error).into());
            }
            ExprKind::LoopLimit | ExprKind::LoopStep => {
                let running = self.context.advancing.as_ref().expect("only NEXT evaluates these");
                let is_limit = matches!(expr.kind, ExprKind::LoopLimit);
                if is_limit { running.limit.clone() } else { running.step.clone() }
            }
        })
    }

    fn operands(&mut self, list: &[Expr], span: Span) -> Result<Vec<Value>, Stop> {
        let values = list.iter().map(|expr| self.evaluate(expr)).collect::<Result<_, _>>()?;
        self.locate(span);
        Ok(values)
    }

    /// The ordinal of an element; 0 for a simple variable.
    fn find(&mut self, place: &Place, span: Span) -> Result<usize, Stop> {
        match place {
            Place::Variable(_) => Ok(0),
            Place::Element(array, subscripts) => self.ordinal(*array, subscripts, span),
            Place::Flat(array, ordinal) => {
                let ordinal = usize::try_from(self.integer(ordinal)?).ok();
                self.locate(span);
                let count = self.state.arrays.count(*array);
                ordinal.filter(|&ordinal| ordinal < count).ok_or(Error::SUBSCRIPT.into())
            }
        }
    }

    fn cell(&mut self, place: &Place, ordinal: usize) -> &mut Value {
        match place {
            Place::Variable(variable) => self.variable(*variable),
            Place::Element(array, _) | Place::Flat(array, _) => {
                self.state.arrays.element(*array, ordinal)
            }
        }
    }

    fn ordinal(&mut self, array: ArrayId, subscripts: &[Expr], span: Span) -> Result<usize, Stop> {
        let subscripts = self.integers(subscripts)?;
        self.locate(span);
        Ok(self.state.arrays.ordinal(array, &subscripts)?)
    }

    fn invoke(&mut self, function: FunctionId, span: Span) -> Result<Value, Stop> {
        self.locate(span);
        if self.context.function_depth == limits::FUNCTION_DEPTH {
            return Err(Error::OUT_OF_MEMORY.into());
        }
        self.context.function_depth += 1;
        let value = self.evaluate(&self.program.functions[function.index()].body)?;
        self.context.function_depth -= 1;
        Ok(value)
    }

    fn preserve(&mut self, variables: &[VariableId], inner: &Expr) -> Result<Value, Stop> {
        let saved: Vec<_> = variables.iter().map(|&id| self.variable(id).clone()).collect();
        let value = self.evaluate(inner)?;
        for (&variable, old) in variables.iter().zip(saved) {
            *self.variable(variable) = old;
        }
        Ok(value)
    }

    fn variable(&mut self, variable: VariableId) -> &mut Value {
        &mut self.state.variables[variable.index()]
    }
}
