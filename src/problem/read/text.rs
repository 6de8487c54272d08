//! The one place where files become text, whatever program saved them.

use crate::error::{Error, Result};
use std::io::Read;
use std::path::Path;

/// The most that a file, or a problem with all its includes, may hold.
pub const MAX_BYTES: usize = 256 << 20;
/// The deepest that terms and formulas may nest.
pub const MAX_NESTING: usize = 50_000;

/// Reads a file, or standard input for `-`.
pub fn read(path: &Path) -> Result<String> {
    let fail = |cause| Error::io(path, cause);
    let source: Box<dyn Read> = if path == Path::new("-") {
        Box::new(std::io::stdin())
    } else {
        Box::new(std::fs::File::open(path).map_err(fail)?)
    };
    let mut bytes = Vec::new();
    source.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(fail)?;
    if bytes.len() > MAX_BYTES {
        return Err(too_large().at(path.display()));
    }
    Ok(decode(&bytes))
}

pub fn too_large() -> Error {
    Error::input(format!("the input is larger than the limit of {} MiB", MAX_BYTES >> 20))
}

pub fn too_deep() -> Error {
    Error::input(format!("nested deeper than the limit of {} levels", crate::threads::max_nesting()))
}

/// Decodes UTF-8 or UTF-16 and makes every line end in a line feed. Bytes of a legacy code page become
/// U+FFFD, which is harmless in a comment and an error anywhere else.
pub fn decode(bytes: &[u8]) -> String {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]])).collect::<Vec<_>>())
    };
    let text = match bytes {
        [0xff, 0xfe, ..] | [1..=127, 0, _, 0, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=127, 0, ..] => utf16(u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    if text.is_ascii() && !text.contains(['\r', '\x1a']) {
        return text;
    }
    // Files that were joined have a byte-order mark each, and DOS ends a file with Ctrl-Z.
    text.trim_end_matches('\x1a')
        .replace('\u{feff}', "")
        .replace("\r\n", "\n")
        .replace('\r', "\n")
        .replace('\u{a0}', " ")
}

/// `line:column` of a byte offset, both from 1.
pub fn place(text: &str, offset: usize) -> String {
    let before = &text.as_bytes()[..offset.min(text.len())];
    let line_start = before.iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1);
    let line = before.iter().filter(|&&byte| byte == b'\n').count() + 1;
    format!("{line}:{}", String::from_utf8_lossy(&before[line_start..]).chars().count() + 1)
}

/// The start of a user's text, fit for one line of a message.
pub fn excerpt(text: &str) -> String {
    const SHOWN: usize = 60;
    let shown: String = text.chars().take(SHOWN).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if text.chars().nth(SHOWN).is_some() { shown + "..." } else { shown }
}
