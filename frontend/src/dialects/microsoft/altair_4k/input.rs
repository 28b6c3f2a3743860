//! 4K BASIC's INPUT and READ, whose items are formulas that may use the program's variables.

use crate::Span;
use crate::dialects::microsoft::parser::arithmetic::{
    SUBSCRIPTS, compare, constant, offset, select, single, then, whole,
};
use crate::dialects::microsoft::parser::{Parsed, Parser, data};
use crate::program::{
    ArrayId, DEFAULT_BOUND, Error, Expr, Place, Relation, StatementKind, Symbol, Type, VariableId,
};
use basicc_numbers::mbf::Single;
use basicc_runtime::dialects::microsoft::altair_4k::input as items;
use basicc_runtime::dialects::microsoft::data::{RESTORE, sole_number};

/// The function that evaluates the item of DATA that [`ITEMS_READ`] numbers, from 1.
const ITEM: &str = "DATA";
const ITEMS_READ: &str = "items read";

/// The function that gives a reply the value of what [`WANTED_NAME`] names.
const LOOK_UP: &str = "INPUT";
const WANTED_NAME: &str = "wanted name";

/// INPUT. What is left of the reply after the last item is ignored.
pub fn input(parser: &mut Parser) -> Parsed<()> {
    parser.expect_numbered("INPUT")?;
    parser.call(&items::ASK, []);
    let (wanted, look_up) = (counter(parser, WANTED_NAME), parser.hidden_function(LOOK_UP));
    let mut is_first = true;
    parser.list(|parser| {
        let place = parser.pinned_target()?;
        if !std::mem::take(&mut is_first) {
            parser.call(&items::NEXT, []);
        }
        let (span, run, done) = (parser.span(), parser.builder.here(), parser.builder.label());
        parser.assign(wanted.clone(), Expr::call(&items::RUN, [], span));
        parser.push(StatementKind::GotoUnless(parser.builder.load(wanted.clone(), span), done));
        parser.call(&items::SUPPLY, [parser.builder.invoke(look_up, span)]);
        parser.push(StatementKind::Goto(run));
        parser.builder.place(done);
        parser.assign(place, Expr::call(&items::TAKE, [], span));
        Ok(())
    })
}

/// READ.
pub fn read(parser: &mut Parser) -> Parsed<()> {
    let (items_read, item) = (counter(parser, ITEMS_READ), parser.hidden_function(ITEM));
    parser.list(|parser| {
        let (place, span) = (parser.target()?, parser.span());
        let count = offset(parser.builder.load(items_read.clone(), span), 1);
        let advance = Expr::assign(items_read.clone(), count, span);
        parser.assign(place, then(vec![advance], parser.builder.invoke(item, span)));
        Ok(())
    })
}

/// RESTORE.
pub fn restore(parser: &mut Parser) -> Parsed<()> {
    let items_read = counter(parser, ITEMS_READ);
    parser.assign(items_read, Expr::integer(0, parser.span()));
    Ok(())
}

/// Gives the two hidden functions their bodies, now that every variable is known.
pub fn finish(parser: &mut Parser) {
    if parser.mentions("READ") {
        let cases = cases(parser);
        define(parser, ITEM, ITEMS_READ, cases);
    }
    if parser.mentions("INPUT") {
        let cases = variables(parser);
        define(parser, LOOK_UP, WANTED_NAME, cases);
    }
}

fn counter(parser: &mut Parser, name: &str) -> Place {
    Place::Variable(parser.hidden_variable(name, Type::Integer))
}

fn define(parser: &mut Parser, function: &'static str, key: &str, cases: Vec<(i32, Expr)>) {
    let (function, key) = (parser.hidden_function(function), counter(parser, key));
    let body = select(&parser.builder.load(key, Span::default()), cases);
    parser.builder.program().functions[function.index()].body = body;
}

/// The items by their numbers. Plain numbers get no code: the runtime reads those from the listing,
/// where each counts as a DATA statement of its own.
fn cases(parser: &mut Parser) -> Vec<(i32, Expr)> {
    let (items, span, version) = (items(parser), Span::default(), parser.grammar.runtime.version);
    let is_plain = |item: &Expr| {
        constant(item)
            .is_some_and(|known| sole_number(parser.source(item.span), version) == Some(known))
    };
    let spans: Vec<_> = items.iter().map(|item| is_plain(item).then_some(item.span)).collect();
    data::publish(parser, &Vec::from_iter(spans.iter().map(|span| span.unwrap_or_default())));
    let count = counter(parser, ITEMS_READ);
    let seek = Expr::call(&RESTORE, [offset(parser.builder.load(count, span), -1)], span);
    let listed = then(vec![seek], single(data::item(parser, Type::Single, span)));
    let case = |(index, item)| match spans[index..] {
        [Some(_), Some(_), ..] => None,
        [Some(_), ..] if index > 0 && spans[index - 1].is_some() => {
            Some((index as i32 + 1, listed.clone()))
        }
        _ => Some((index as i32 + 1, item)),
    };
    items.into_iter().enumerate().filter_map(case).collect()
}

/// What each READ in turn evaluates. It finds DATA only at the start of a line, and nothing but a
/// comma or the end of the line may follow an item.
fn items(parser: &mut Parser) -> Vec<Expr> {
    let mut items = Vec::new();
    parser.visit_each("DATA", |parser| {
        let mut has_item = parser.at == 1 && !parser.is_direct();
        while has_item {
            let item = parser.typed(Type::Single);
            let is_sound = item.is_ok();
            items.push(item.unwrap_or_else(|fault| parser.defer(*fault, Type::Single)));
            has_item = is_sound && parser.take(",");
            if is_sound && !has_item && parser.peek().is_some() {
                let fault = parser.expected("`,` or the end of the line");
                items.push(parser.defer(*fault, Type::Single));
            }
        }
    });
    items.push(Expr::raise(Error::OUT_OF_DATA, Type::Single, Span::default()));
    items
}

/// The value of every name that a reply can ask for. One that the program lacks is zero.
fn variables(parser: &mut Parser) -> Vec<(i32, Expr)> {
    let span = Span::default();
    let zero = Expr::single(Single::ZERO, span);
    let subscript = whole(Expr::call(&items::TAKE, [], span), SUBSCRIPTS);
    let program = parser.builder.program();
    let codes = |symbols: &[Symbol], is_array| -> Vec<_> {
        let named = symbols.iter().zip(0..).filter(|(symbol, _)| !symbol.hidden);
        named.map(|(symbol, id)| (items::name_code(symbol.name.as_bytes(), is_array), id)).collect()
    };
    let (variables, arrays) = (codes(&program.variables, false), codes(&program.arrays, true));
    let wanted = counter(parser, WANTED_NAME);
    let wanted = parser.builder.load(wanted, span);
    let group = |names: Vec<(u16, u32)>, place: &dyn Fn(u32) -> Place, absent: Expr| {
        let case = |(code, id): (u16, u32)| {
            let is_it = compare(Relation::Equal, wanted.clone(), Expr::integer(code.into(), span));
            let value = parser.builder.load(place(id), span);
            (i32::from(code), Expr::choose(is_it, value, absent.clone(), span))
        };
        let mut cases: Vec<_> = names.into_iter().map(case).collect();
        cases.sort_by_key(|case| case.0);
        cases.push((i32::MAX, absent));
        select(&wanted, cases)
    };
    let in_bounds = subscript.clone().bounded(0..=DEFAULT_BOUND, Error::SUBSCRIPT);
    let element = |id| Place::Element(ArrayId(id), vec![subscript.clone()]);
    let arrays = group(arrays, &element, then(vec![in_bounds], zero.clone()));
    let variables = group(variables, &|id| Place::Variable(VariableId(id)), zero);
    vec![(i32::from(items::FIRST_ARRAY) - 1, variables), (i32::MAX, arrays)]
}
