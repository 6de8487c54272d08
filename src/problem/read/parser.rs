//! Reads propositional formulas in Polish and infix notation.

use super::signs::{self, BRACKETS, GREEK, OPERATORS, Operator, operator};
use super::text::{excerpt, too_deep};
use crate::error::{Error, Result};
use crate::term::{Cell, Symbols, TermBuf};
use crate::threads::max_nesting;
use rustc_hash::FxHashMap;

const OPERAND: &str = "a letter, a word, a bracket, `~`, `[]`, `<>`, `false` or `true`";
const BINARY: &str = "`->`, `<->`, `&`, `|`, `↑`";
const POLISH: &str = "a small letter or one of C N K A E D L M O V";

/// A formula with the names of its variables, which are numbered in order of appearance.
#[derive(Clone, Debug)]
pub struct Lettered {
    pub formula: TermBuf,
    pub names: Vec<String>,
}

/// What only the context can settle.
#[derive(Clone, Copy, Debug, Default)]
pub struct Dialect {
    /// Whether `|` is Sheffer's stroke, and not "or".
    pub bar_is_stroke: bool,
    /// Whether a word such as `Cat` is a letter, and not a formula in Polish notation.
    pub is_infix: bool,
}

/// Reads a formula in either notation.
pub fn parse(text: &str, symbols: &mut Symbols) -> Result<TermBuf> {
    read(text, symbols, Dialect::default()).map(|lettered| lettered.formula)
}

/// Whether a word starts as a formula in Polish notation does. `A` and `A1` are letters.
pub fn looks_polish(word: &str) -> bool {
    let mut characters = word.chars();
    match (characters.next().and_then(operator), characters.next()) {
        (Some(first), None) => first.arity == 0,
        (Some(first), Some(second)) => first.arity > 0 && second.is_ascii_alphabetic(),
        (None, _) => false,
    }
}

/// Reads a whole text. Letters and digits alone are Polish if they can be.
pub fn read(text: &str, symbols: &mut Symbols, dialect: Dialect) -> Result<Lettered> {
    let bare = Parser::new(text, symbols, dialect).rest.trim_end();
    if dialect.is_infix || !bare.chars().all(|c| c.is_ascii_alphanumeric() || c.is_whitespace()) {
        return Parser::new(text, symbols, dialect).whole_infix();
    }
    let mut parser = Parser::new(text, symbols, dialect);
    let error = match parser.polish(0) {
        Ok(()) if parser.rest.is_empty() => return Ok(parser.finish()),
        Ok(()) => parser.expected("the end of the formula"),
        Err(error) => error,
    };
    match Parser::new(text, symbols, dialect).whole_infix() {
        // A slip in a Polish formula must not turn it into a letter.
        Ok(word) if word.formula.len() == 1 && looks_polish(bare) => {
            Err(Error::new(error.kind(), format!("{error} (this is read as Polish; put a word in brackets)")))
        }
        Err(_) if bare.starts_with(|c| operator(c).is_some()) => Err(error),
        infix => infix,
    }
}

/// Reads the formula at the start of a text, and returns what follows it.
pub fn read_start<'a>(text: &'a str, symbols: &mut Symbols, dialect: Dialect) -> Result<(Lettered, &'a str)> {
    let mut parser = Parser::new(text, symbols, dialect);
    if !dialect.is_infix && parser.rest.split_whitespace().next().is_some_and(looks_polish) {
        let word = parser.rest.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(parser.rest.len());
        let after = signs::skip_layout(&parser.rest[word..]);
        if signs::sign_at(after, true).is_none() && parser.polish(0).is_ok() && parser.rest.len() == after.len() {
            return Ok((parser.finish(), after));
        }
    }
    let mut parser = Parser::new(text, symbols, dialect);
    parser.infix(0, 0)?;
    let rest = parser.rest;
    Ok((parser.finish(), rest))
}

struct Parser<'a, 's> {
    text: &'a str,
    rest: &'a str,
    symbols: &'s mut Symbols,
    dialect: Dialect,
    variables: FxHashMap<String, u32>,
    /// Cells come after their arguments, so that an infix operator need not be inserted before them.
    postfix: Vec<Cell>,
}

impl<'a, 's> Parser<'a, 's> {
    fn new(text: &'a str, symbols: &'s mut Symbols, dialect: Dialect) -> Self {
        let rest = signs::skip_layout(text);
        let mut parser = Self { text, rest, symbols, dialect, variables: FxHashMap::default(), postfix: Vec::new() };
        parser.take(signs::turnstile_at(rest).map_or(0, str::len));
        parser
    }

    fn expected(&self, what: &str) -> Error {
        let column = self.text[..self.text.len() - self.rest.len()].chars().count() + 1;
        let command =
            self.rest.strip_prefix('\\').and_then(|rest| rest.split(|c: char| !c.is_ascii_alphabetic()).next());
        let found = match (signs::turnstile_at(self.rest), command, self.rest.chars().next()) {
            (Some(sign), ..) => format!("`{sign}` (give what stands before it with --premise)"),
            (_, Some(command), _) => format!("`\\{}`", excerpt(command)),
            (.., Some(c)) => format!("`{}`", c.escape_debug()),
            _ => "its end".into(),
        };
        Error::syntax(format!("formula `{}`, column {column}: expected {what}, found {found}", excerpt(self.text)))
    }

    fn take(&mut self, bytes: usize) -> &'a str {
        let (token, rest) = self.rest.split_at(bytes);
        self.rest = signs::skip_layout(rest);
        token
    }

    fn variable(&mut self, name: String) {
        let next = self.variables.len() as u32;
        self.postfix.push(Cell::variable(*self.variables.entry(name).or_insert(next)));
    }

    fn close(&mut self, operator: &Operator, start: usize) {
        self.postfix.push(Cell::new(operator.symbol(self.symbols), self.postfix.len() - start + 1));
    }

    fn polish(&mut self, depth: usize) -> Result<()> {
        let (first, start) = (self.rest.chars().next().unwrap_or(' '), self.postfix.len());
        if depth > max_nesting() {
            return Err(too_deep());
        } else if first.is_ascii_lowercase() {
            let name = self.take(1 + self.rest[1..].bytes().take_while(u8::is_ascii_digit).count());
            self.variable(name.into());
        } else {
            let operator = operator(first).ok_or_else(|| self.expected(POLISH))?;
            self.take(1);
            (0..operator.arity).try_for_each(|_| self.polish(depth + 1))?;
            self.close(operator, start);
        }
        Ok(())
    }

    fn whole_infix(mut self) -> Result<Lettered> {
        self.infix(0, 0)?;
        if !self.rest.is_empty() {
            return Err(self.expected(&format!("{BINARY} or the end of the formula")));
        }
        Ok(self.finish())
    }

    /// Reads operands joined by operators from `loosest` on. They group to the right.
    fn infix(&mut self, loosest: usize, depth: usize) -> Result<()> {
        let start = self.postfix.len();
        self.operand(depth)?;
        while let Some((rank, sign)) = self.binary_sign().filter(|&(rank, _)| rank >= loosest) {
            self.take(sign.len());
            self.infix(rank, depth + 1)?;
            self.close(&OPERATORS[rank], start);
        }
        Ok(())
    }

    fn binary_sign(&self) -> Option<(usize, &'static str)> {
        // `p |- q` is a sequent, and never "p or not q".
        if signs::turnstile_at(self.rest).is_some() {
            return None;
        }
        match signs::sign_at(self.rest, true)? {
            (_, "|") if self.dialect.bar_is_stroke => Some((OPERATORS.iter().position(|o| o.letter == 'D')?, "|")),
            found => Some(found),
        }
    }

    /// The sign of a constant or of a connective with one argument.
    fn prefix_sign(&self) -> Option<(&'static Operator, &'static str)> {
        if self.rest.starts_with("->") {
            return None;
        }
        if self.rest.starts_with("[ ]") {
            return Some((operator('L')?, "[ ]"));
        }
        // The word is a letter where nothing follows that it could negate.
        if signs::starts_with(self.rest, "not") {
            let after = self.rest["not".len()..].trim_start();
            let is_letter = after.is_empty() || after.starts_with([')', ']']) || signs::sign_at(after, true).is_some();
            return if is_letter { None } else { Some((operator('N')?, "not")) };
        }
        signs::sign_at(self.rest, false).map(|(rank, sign)| (&OPERATORS[rank], sign))
    }

    fn operand(&mut self, depth: usize) -> Result<()> {
        let start = self.postfix.len();
        // A bracket and the operator inside it are one level of the formula.
        if depth > 2 * max_nesting() {
            return Err(too_deep());
        } else if let Some((operator, sign)) = self.prefix_sign() {
            self.take(sign.len());
            (0..operator.arity).try_for_each(|_| self.operand(depth + 2))?;
            self.close(operator, start);
        } else if let Some((open, close)) = BRACKETS.into_iter().find(|(open, _)| self.rest.starts_with(open)) {
            self.take(open.len());
            self.infix(0, depth + 1)?;
            if !self.rest.starts_with(close) {
                return Err(self.expected(&format!("{BINARY} or `{close}`")));
            }
            self.take(close.len());
        } else {
            let (name, length) = word_at(self.rest).ok_or_else(|| self.expected(OPERAND))?;
            self.take(length);
            self.variable(name);
        }
        Ok(())
    }

    fn finish(self) -> Lettered {
        let (mut formula, mut pending) = (Vec::with_capacity(self.postfix.len()), vec![self.postfix.len()]);
        while let Some(end) = pending.pop() {
            let cell = self.postfix[end - 1];
            formula.push(cell);
            let mut argument_end = end - 1;
            while argument_end > end - cell.span() {
                pending.push(argument_end);
                argument_end -= self.postfix[argument_end - 1].span();
            }
        }
        let mut names = vec![String::new(); self.variables.len()];
        self.variables.into_iter().for_each(|(name, number)| names[number as usize] = name);
        Lettered { formula, names }
    }
}

/// The name at the start of a text, such as `rain`, `p'`, `\phi` or `p_{12}`, and the bytes that it takes.
fn word_at(text: &str) -> Option<(String, usize)> {
    let end_of = |start: usize, belongs: fn(char) -> bool| {
        text[start..].find(|c| !belongs(c)).map_or(text.len(), |at| start + at)
    };
    let greek = GREEK.iter().find(|(command, _)| signs::starts_with(text, command));
    let (mut name, start) = greek.map_or((String::new(), 0), |(command, letter)| (letter.to_string(), command.len()));
    let mut end = end_of(start, signs::is_word_character);
    name += &text[start..end];
    if name.is_empty() {
        return None;
    }
    if name.ends_with('_') && text[end..].starts_with('{') {
        let close = end_of(end + 1, signs::is_word_character);
        if text[close..].starts_with('}') {
            name += &text[end + 1..close];
            end = close + 1;
        }
    }
    let primed = end_of(end, |c| matches!(c, '\'' | '′' | '’'));
    name.extend(text[end..primed].chars().map(|_| '\''));
    Some((name, primed))
}

#[cfg(test)]
mod tests {
    use super::super::notation::{Notation, show};
    use super::*;

    fn polish(text: &str) -> Result<String> {
        let mut symbols = Symbols::default();
        let formula = parse(text, &mut symbols)?;
        let letters = OPERATORS.iter().map(|operator| (operator.symbol(&mut symbols), operator.letter)).collect();
        Ok(show(&formula, &letters, Notation::Polish))
    }

    #[test]
    fn takes_the_signs_that_people_paste() {
        for (text, expected) in [
            ("[A ⇒ B] ⟹ [∼B ⇔ ⊥]", "CCpqENqO"),
            ("-p->--q", "CNpNNq"),
            ("!a && b || ⊤", "AKNpqV"),
            (r"$\vdash \neg\phi \to \left(\phi_{1} \land \Box\top\right) \lor \bot$", "CNpAKqLVO"),
            (r"|- ( -. ph -> ( ( ps /\ T. ) \/ F. ) )", "CNpAKqVO"),
            ("⊢ CpCqp", "CpCqp"),
            ("[][p -> q] -> [ ]p", "CLCpqLp"),
            ("not A or B and A'", "ANpKqr"),
            ("p v v", "Apq"),
            ("((p -> False) -> False) -> p", "CCCpOOp"),
            ("DpDqr", "DpDqr"),
            ("p ↑ (q ⊼ r)", "DpDqr"),
            ("rain", "p"),
            ("A", "p"),
            ("(Cold)", "p"),
            ("False", "O"),
            ("Falsehood -> not", "Cpq"),
        ] {
            assert_eq!(polish(text).unwrap(), expected, "{text}");
        }
    }

    #[test]
    fn an_error_lists_what_would_do() {
        for (text, expected) in [
            ("p -> ?", OPERAND),
            ("p ? q", BINARY),
            ("[p -> q)", "or `]`, found `)`"),
            (r"p \oplus q", r"found `\oplus`"),
            ("p |-q", "--premise"),
            ("CpCq", POLISH),
            ("Cold", "put a word in brackets"),
        ] {
            let message = polish(text).unwrap_err().to_string();
            assert!(message.contains(expected), "{message}");
        }
    }
}
