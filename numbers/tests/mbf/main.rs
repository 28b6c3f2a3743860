//! Holds Microsoft Binary Format to results recorded from the originals' own routines.
//!
//! A row of a table is an operation, two operands and the result. A number is its bytes in hex,
//! from the exponent down, and an error is its two-letter code.

mod basic_80;
mod double;
mod single;

use basicc_numbers::mbf::Error;

/// Checks that `evaluate(operation, first, second)` gives the result in every row.
fn check(rows: &str, mut evaluate: impl FnMut(&str, &str, &str) -> Result<String, Error>) {
    let mut wrong = Vec::new();
    for row in rows.lines() {
        let [operation, first, second, expected] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("malformed row {row}")
        };
        let result = evaluate(operation, first, second).unwrap_or_else(|error| code(error).into());
        if result != expected {
            wrong.push(format!("{row} gave {result}"));
        }
    }
    assert!(wrong.is_empty(), "{} rows differ:\n{}", wrong.len(), wrong.join("\n"));
}

fn code(error: Error) -> &'static str {
    match error {
        Error::Overflow => "OV",
        Error::DivisionByZero => "/0",
        Error::IllegalArgument => "FC",
    }
}

fn text(bytes: &[u8]) -> &str {
    std::str::from_utf8(bytes).unwrap()
}
