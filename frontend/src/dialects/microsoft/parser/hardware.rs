//! The statements and functions that reach the machine: memory, ports, 8080 code and the cassette.

use super::functions::{byte_argument, call};
use super::grammar::{OperandParser, StatementParser};
use super::{After, Parsed, Parser, cassette};
use crate::program::{ArrayId, Expr, Type};
use basicc_runtime::machine;

/// The statements of 8K BASIC 4.0.
pub const STATEMENTS: &[(&str, StatementParser)] =
    &[("POKE", poke), ("OUT", out), ("WAIT", wait), ("CSAVE", save), ("CLOAD", load)];

/// The functions.
pub const OPERANDS: &[(&str, OperandParser)] =
    &[("PEEK", peek), ("INP", port), ("USR", |parser| call(parser, &machine::USR))];

/// PEEK.
pub fn peek(parser: &mut Parser) -> Parsed<Expr> {
    let address = parser.parenthesised()?;
    let address = parser.whole(address, parser.grammar.addresses.clone())?;
    Ok(Expr::call(&machine::PEEK, [address], parser.last()))
}

/// INP.
pub fn port(parser: &mut Parser) -> Parsed<Expr> {
    Ok(Expr::call(&machine::INP, [byte_argument(parser)?], parser.last()))
}

fn poke(parser: &mut Parser) -> Parsed<()> {
    let address = parser.integer(parser.grammar.addresses.clone())?;
    let value = parser.next_byte().after(&address)?;
    parser.call(&machine::POKE, [address, value]);
    Ok(())
}

fn out(parser: &mut Parser) -> Parsed<()> {
    let arguments = port_and_byte(parser)?;
    parser.call(&machine::OUT, arguments);
    Ok(())
}

fn wait(parser: &mut Parser) -> Parsed<()> {
    let mut arguments = port_and_byte(parser)?;
    arguments.push(match parser.at_end() {
        true => Expr::integer(0, parser.span()),
        false => parser.next_byte().after_all(&arguments)?,
    });
    parser.call(&machine::WAIT, arguments);
    Ok(())
}

fn port_and_byte(parser: &mut Parser) -> Parsed<Vec<Expr>> {
    let port = parser.byte()?;
    let byte = parser.next_byte().after(&port)?;
    Ok(vec![port, byte])
}

fn save(parser: &mut Parser) -> Parsed<()> {
    if let Some(array) = starred_array(parser)? {
        let span = parser.span();
        cassette::save_array(&mut parser.builder, array, span);
    } else {
        let name = parser.typed(Type::Text)?;
        cassette::save_program(&mut parser.builder, parser.listing, name);
    }
    Ok(())
}

fn load(parser: &mut Parser) -> Parsed<()> {
    if let Some(array) = starred_array(parser)? {
        let span = parser.span();
        cassette::load_array(&mut parser.builder, array, span);
    } else {
        let verifies = parser.take("PRINT");
        let name = parser.typed(Type::Text)?;
        cassette::load_program(&mut parser.builder, parser.listing, name, verifies);
    }
    Ok(())
}

fn starred_array(parser: &mut Parser) -> Parsed<Option<ArrayId>> {
    if !parser.take("*") {
        return Ok(None);
    }
    let name = parser.name()?;
    Ok(Some(parser.builder.array(&name.text, name.ty)))
}
