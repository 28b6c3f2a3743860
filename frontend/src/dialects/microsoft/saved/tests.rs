//! Saved programs for the members' tests.

/// The file that holds these numbered lines of tokens, which lay in memory from `start`.
pub fn saved(start: u16, lines: &[(u16, &[u8])]) -> Vec<u8> {
    let (mut bytes, mut link) = (vec![super::MARK], start);
    for (number, tokens) in lines {
        link += tokens.len() as u16 + 5;
        bytes.extend([&link.to_le_bytes()[..], &number.to_le_bytes(), tokens, &[0]].concat());
    }
    [bytes, vec![0, 0]].concat()
}
