//! What must be done to a command line before it can be parsed.

use std::ffi::OsString;

const FORMULA_FLAGS: [&str; 5] = ["--axiom", "--goal", "--premise", "--rule", "--define"];

/// Joins a formula that starts with a hyphen, such as `-p`, to its flag, or it would pass for a flag itself.
pub fn with_formulas_joined(words: Vec<OsString>) -> Vec<OsString> {
    let (mut joined, mut flag, mut is_joining) = (Vec::<OsString>::new(), None, false);
    for word in words {
        let text = word.to_str().unwrap_or_default();
        let is_first = flag.is_some_and(|flag: &str| joined.last().is_some_and(|last| last == flag));
        match flag {
            Some(flag) if is_negation(text, is_first) || is_joining && !text.starts_with('-') => {
                if is_first {
                    joined.pop();
                }
                joined.push(format!("{flag}={text}").into());
                is_joining = true;
                continue;
            }
            _ if text.starts_with('-') => {
                (flag, is_joining) = (FORMULA_FLAGS.into_iter().find(|&known| known == text), false);
            }
            _ => {}
        }
        joined.push(word);
    }
    joined
}

/// Right after its flag, a short word such as `-p` or `--p` is a formula too.
fn is_negation(word: &str, is_first: bool) -> bool {
    let name = word.split('=').next().unwrap_or_default();
    let could_be_flag = name.chars().all(|c| c.is_ascii_alphanumeric() || "-.".contains(c));
    let is_long_flag = word.starts_with("--") && name.len() > "--p1".len();
    word.len() > 1 && word.starts_with('-') && (!could_be_flag || is_first && !is_long_flag)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tells_negations_from_flags() {
        for (line, expected) in [
            ("--goal -p -t 1", "--goal=-p -t 1"),
            ("--goal p -p|q r --threads 1 -", "--goal p --goal=-p|q --goal=r --threads 1 -"),
            ("--premise --p --goal --format=json", "--premise=--p --goal --format=json"),
            ("check --axiom Cpp - -t0.5", "check --axiom Cpp - -t0.5"),
        ] {
            let words = with_formulas_joined(line.split(' ').map(OsString::from).collect());
            assert_eq!(words.join(" ".as_ref()), expected);
        }
    }
}
