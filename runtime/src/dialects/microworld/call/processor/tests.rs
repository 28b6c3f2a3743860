use super::{ADDRESS_MASK, Event, Processor, upper};
use alloc::vec::Vec;
use basicc_altair::Memory;

fn bytes(hex: &str) -> Vec<u8> {
    (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap()).collect()
}

/// A processor as `recorded.tsv` writes one. Its stack holds the address at `top`.
fn processor(state: &str) -> Processor {
    let [registers @ .., upper, lower, high, low, top_high, top_low] = &bytes(state)[..] else {
        panic!("{state} is too short");
    };
    Processor {
        registers: registers.try_into().unwrap(),
        upper: *upper,
        lower: *lower,
        counter: u16::from_be_bytes([*high, *low]),
        returns: [u16::from_be_bytes([*top_high, *top_low]); 8],
        has_sensed: false,
    }
}

#[test]
fn every_opcode_does_as_was_recorded() {
    let mut background = Memory::new(Memory::SIZE);
    for address in 0..=ADDRESS_MASK {
        background.write(address, (address.wrapping_mul(40503) >> 7) as u8);
    }
    let mut opcodes = [false; 256];
    for row in include_str!("recorded.tsv").lines().filter(|row| !row.starts_with('#')) {
        let [code, before, after, store] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row} is malformed");
        };
        let (mut actual, mut memory, code) = (processor(before), background.clone(), bytes(code));
        for (&byte, offset) in code.iter().zip(0..) {
            memory.write(actual.counter & 0x6000 | (actual.counter + offset) & 0x1FFF, byte);
        }
        opcodes[usize::from(code[0])] = true;
        let mut expected_memory = memory.clone();
        if let [high, low, byte] = bytes(store.trim_matches('-'))[..] {
            expected_memory.write(u16::from_be_bytes([high, low]), byte);
        }
        let outcome = actual.step(&mut memory);
        assert_eq!(outcome.is_err(), after == "stops", "{row}");
        if outcome.is_ok() {
            let top = actual.returns[usize::from(actual.upper & upper::STACK_POINTER)];
            let actual = Processor { returns: [top; 8], has_sensed: false, ..actual };
            assert_eq!(actual, processor(after), "{row}");
            assert!(memory == expected_memory, "{row}");
        }
    }
    assert_eq!(opcodes, [true; 256]);
}

#[test]
fn rete_lets_interrupts_in_and_halt_is_told_from_what_is_undefined() {
    let mut memory = Memory::new(Memory::SIZE);
    memory.install(0, &[0x37, 0x40, 0x90]);
    let mut processor = Processor { upper: 0x61, returns: [1; 8], ..Processor::default() };
    let outcomes = [(); 3].map(|()| processor.step(&mut memory));
    assert_eq!(outcomes, [Ok(()), Err(Event::Halt), Err(Event::Undefined(0x90))]);
    assert_eq!(processor.upper, upper::FLAG);
}
