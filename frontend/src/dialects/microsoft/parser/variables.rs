//! Variables and arrays; LET, MID$ as a target, and DIM.

use super::fault::locate;
use super::{After, Parsed, Parser, functions};
use crate::program::{Expr, ExprKind, Place, StatementKind, Type, VariableId};
use basicc_runtime::Routine;
use basicc_runtime::dialects::microsoft::errors::UNDEFINED_VARIABLE;

/// The most dimensions of an array.
const MOST_DIMENSIONS: usize = 255;

impl Parser<'_> {
    /// A simple variable, whatever follows its name.
    pub fn simple_variable(&mut self) -> Parsed<VariableId> {
        let name = self.name()?;
        Ok(self.builder.variable(&name.text, name.ty))
    }

    /// A variable or an element.
    pub fn place(&mut self) -> Parsed<Place> {
        let name = self.name()?;
        let Some((_, closing)) = self.grammar.names.brackets.iter().find(|pair| self.take(pair.0))
        else {
            let local = self.definitions.locals.iter().find(|local| local.0 == name);
            let variable = local.map(|local| local.1);
            return Ok(Place::Variable(
                variable.unwrap_or_else(|| self.builder.variable(&name.text, name.ty)),
            ));
        };
        let mut subscripts = Vec::new();
        loop {
            subscripts.push((self.grammar.names.subscript)(self).after_all(&subscripts)?);
            let has_room = self.grammar.names.have_dimensions && subscripts.len() < MOST_DIMENSIONS;
            if !(has_room && self.take(",")) {
                break;
            }
        }
        self.expect(closing).after_all(&subscripts)?;
        self.statement.resumption = self.at;
        Ok(Place::Element(self.builder.array(&name.text, name.ty), subscripts))
    }

    /// A place that the statement assigns to.
    pub fn target(&mut self) -> Parsed<Place> {
        let place = self.place()?;
        if let Place::Variable(variable) = place {
            self.create(variable);
        }
        Ok(place)
    }

    /// A target that is located now, once, and can then be used as often as needed.
    pub fn pinned_target(&mut self) -> Parsed<Place> {
        let mut place = self.target()?;
        let mut steps = Vec::new();
        if let Place::Element(_, subscripts) = &mut place {
            for subscript in subscripts {
                if !matches!(subscript.kind, ExprKind::Constant(_)) {
                    *subscript = self.keep(subscript.clone(), &mut steps);
                }
            }
        }
        steps.into_iter().chain(locate(&place)).for_each(|step| self.builder.evaluate(step));
        Ok(place)
    }

    /// Makes a variable exist from here on, in a dialect where that matters.
    pub fn create(&mut self, variable: VariableId) {
        if let Some(exists) = self.existence(variable) {
            self.assign(exists, Expr::integer(1, self.span()));
        }
    }

    /// The value of the variable or element that comes next.
    pub fn variable_value(&mut self) -> Parsed<Expr> {
        let start = self.at;
        let place = self.place()?;
        let span = self.since(start);
        let exists =
            if let Place::Variable(variable) = place { self.existence(variable) } else { None };
        let value = self.builder.load(place, span);
        let Some(exists) = exists else { return Ok(value) };
        let missing = Expr::raise(UNDEFINED_VARIABLE, value.ty, span);
        Ok(Expr::choose(self.builder.load(exists, span), value, missing, span))
    }

    /// Adds a statement that assigns a value of the place's own type.
    pub fn assign(&mut self, place: Place, value: Expr) {
        let assignment = Expr::assign(place, value, self.span());
        self.builder.evaluate(assignment);
    }

    /// Parses `=` and a value, and assigns it.
    pub fn assign_expression(&mut self, place: Place) -> Parsed<()> {
        let ty = self.builder.type_of(&place);
        let value = self.expect("=").and_then(|()| self.typed(ty)).after_place(&place)?;
        self.assign(place, value);
        Ok(())
    }

    fn existence(&mut self, variable: VariableId) -> Option<Place> {
        self.grammar.names.must_exist.then(|| {
            let name =
                format!("{} exists", self.builder.program().variables[variable.index()].name);
            Place::Variable(self.hidden_variable(&name, Type::Integer))
        })
    }

    /// Parses the items of a list that runs to the end of the statement.
    pub fn list(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<()>) -> Parsed<()> {
        item(self)?;
        while !self.at_end() {
            if !self.take(",") {
                return Err(self.expected("`,` or the end of the statement"));
            }
            item(self)?;
        }
        Ok(())
    }
}

/// LET, with or without its keyword.
pub fn assignment(parser: &mut Parser) -> Parsed<()> {
    let place = parser.target()?;
    parser.assign_expression(place)
}

/// MID$ as a target. `routine` takes the old string, how much of it to skip, how much at most to
/// replace, and the new string.
pub fn overwrite(parser: &mut Parser, routine: &'static Routine) -> Parsed<()> {
    parser.expect("(")?;
    let start = parser.at;
    let place = parser.pinned_target()?;
    let old =
        parser.convert(parser.builder.load(place.clone(), parser.since(start)), Type::Text)?;
    parser.expect(",")?;
    let stretch = functions::stretch(parser)?;
    let new = parser.expect("=").and_then(|()| parser.typed(Type::Text)).after_all(&stretch)?;
    let [skipped, count] = stretch;
    parser.assign(place, Expr::call(routine, [old, skipped, count, new], parser.span()));
    Ok(())
}

/// DIM. A name without bounds is allowed, and just makes the variable.
pub fn dimension(parser: &mut Parser) -> Parsed<()> {
    parser.list(|parser| {
        let start = parser.at;
        if let Place::Element(array, bounds) = parser.target()? {
            let span = parser.since(start);
            parser.builder.push(StatementKind::Dim(array, bounds), span);
        }
        Ok(())
    })
}
