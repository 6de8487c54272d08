//! Cuts TPTP text into statements before the `tptp` crate sees it. The crate recurses without limit and is
//! silent about a text that stops short, so nesting and open ends are caught here.

use super::text::too_deep;
use crate::error::Error;
use crate::threads::max_nesting;
use std::ops::Range;

/// A fault and the byte offset where it is.
pub type Fault = (usize, Error);

/// The next statement at or after `at`, up to and including its dot.
pub fn next_statement(text: &[u8], mut at: usize) -> Result<Option<Range<usize>>, Fault> {
    let mut start = None;
    // `base` is the depth just inside the last bracket; prefix operators deepen `level` from there.
    let (mut base, mut level, mut brackets) = (0, 0, Vec::new());
    while let Some(&byte) = text.get(at) {
        if let Some(end) = skip_comment(text, at)? {
            at = end;
            continue;
        }
        if !byte.is_ascii_whitespace() {
            start.get_or_insert(at);
        }
        match byte {
            b'\'' | b'"' => at = closing_quote(text, at)?,
            b'(' | b'[' => {
                brackets.push((base, level));
                level += 1;
                base = level;
            }
            b')' | b']' => {
                (base, level) = brackets.pop().ok_or_else(|| (at, Error::syntax("this bracket closes nothing")))?;
            }
            b'~' | b':' => level += 1,
            b',' | b'&' | b'|' | b'=' => level = base,
            b'.' if brackets.is_empty() => return Ok(start.map(|start| start..at + 1)),
            _ => {}
        }
        if level > max_nesting() {
            return Err((at, too_deep()));
        }
        at += 1;
    }
    // The parser will say where an unfinished statement first goes wrong.
    Ok(start.map(|start| start..text.len()))
}

fn skip_comment(text: &[u8], at: usize) -> Result<Option<usize>, Fault> {
    match &text[at..] {
        [b'%', rest @ ..] => Ok(Some(at + 1 + rest.iter().position(|&byte| byte == b'\n').unwrap_or(rest.len()))),
        [b'/', b'*', rest @ ..] => match rest.windows(2).position(|pair| pair == b"*/") {
            Some(length) => Ok(Some(at + length + 4)),
            None => Err((at, Error::syntax("this comment is never closed"))),
        },
        _ => Ok(None),
    }
}

fn closing_quote(text: &[u8], start: usize) -> Result<usize, Fault> {
    let mut at = start + 1;
    while let Some(&byte) = text.get(at).filter(|&&byte| byte != b'\n') {
        if byte == text[start] {
            return Ok(at);
        }
        at += if byte == b'\\' { 2 } else { 1 };
    }
    Err((start, Error::syntax("this quote is never closed")))
}

/// A statement with spaces for its comments, so that offsets stay and the crate meets no odd bytes in them.
pub fn without_comments(statement: &[u8]) -> Vec<u8> {
    let (mut plain, mut at) = (statement.to_vec(), 0);
    while at < plain.len() {
        if let Ok(Some(end)) = skip_comment(statement, at) {
            plain[at..end].fill(b' ');
            at = end;
        } else if matches!(statement[at], b'\'' | b'"') {
            at = closing_quote(statement, at).unwrap_or(at) + 1;
        } else {
            at += 1;
        }
    }
    plain
}

/// Puts spaces for the subrole of `role-subrole`, which the crate does not know and no proof depends on.
pub fn blank_subrole(statement: &mut [u8]) {
    let Some(role) = next_comma(statement, statement.iter().position(|&byte| byte == b'(').map_or(0, |at| at + 1))
    else {
        return;
    };
    let in_word = |byte: &u8| byte.is_ascii_alphanumeric() || byte.is_ascii_whitespace() || *byte == b'_';
    let dash = role + 1 + statement[role + 1..].iter().take_while(|byte| in_word(byte)).count();
    if statement.get(dash) == Some(&b'-')
        && let Some(end) = next_comma(statement, dash)
    {
        statement[dash..end].fill(b' ');
    }
}

/// The next comma outside brackets and quotes.
fn next_comma(statement: &[u8], mut at: usize) -> Option<usize> {
    let mut depth = 0_usize;
    loop {
        match statement.get(at)? {
            b',' if depth == 0 => return Some(at),
            b'(' | b'[' => depth += 1,
            b')' | b']' => depth = depth.checked_sub(1)?,
            b'\'' | b'"' => at = closing_quote(statement, at).ok()?,
            _ => {}
        }
        at += 1;
    }
}
