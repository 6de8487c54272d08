//! Propositional formulas in Polish and infix notation.

use super::text::{MAX_NESTING, excerpt, too_deep};
use crate::error::{Error, Result};
use crate::term::{Cell, Flat, Head, Sort, Symbol, Symbols, Term, TermBuf};
use rustc_hash::FxHashMap;

pub struct Operator {
    pub letter: char,
    pub arity: usize,
    /// Its name in TPTP output.
    pub name: &'static str,
    /// Its infix spellings. The first is the one that is printed.
    pub spellings: &'static [&'static str],
}

/// Binary operators stand in order of how tightly they bind, loosest first.
pub const OPERATORS: [Operator; 8] = [
    Operator { letter: 'E', arity: 2, name: "equivalent", spellings: &["<->", "<=>", "↔", "≡"] },
    Operator { letter: 'C', arity: 2, name: "implies", spellings: &["->", "=>", "→", "⊃"] },
    Operator { letter: 'A', arity: 2, name: "or", spellings: &["|", "\\/", "∨"] },
    Operator { letter: 'K', arity: 2, name: "and", spellings: &["&", "/\\", "^", "∧"] },
    Operator { letter: 'N', arity: 1, name: "not", spellings: &["~", "¬", "!"] },
    Operator { letter: 'L', arity: 1, name: "necessarily", spellings: &["[]", "□"] },
    Operator { letter: 'M', arity: 1, name: "possibly", spellings: &["<>", "◇"] },
    Operator { letter: 'O', arity: 0, name: "falsehood", spellings: &["false", "$false", "⊥"] },
];

pub fn operator(letter: char) -> Option<&'static Operator> {
    OPERATORS.iter().find(|operator| operator.letter == letter)
}

impl Operator {
    pub fn symbol(&self, symbols: &mut Symbols) -> Symbol {
        symbols.intern(self.name, self.arity, Sort::Function)
    }
}

/// How propositional formulas are shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Notation {
    /// `CpCqp`
    #[default]
    Polish,
    /// `p -> (q -> p)`
    Infix,
}

pub fn variable_name(number: u32) -> String {
    const NAMES: &[u8] = b"pqrstuvwxyzabcdefghijklmo";
    let (round, name) = (number as usize / NAMES.len(), NAMES[number as usize % NAMES.len()] as char);
    if round == 0 { name.into() } else { format!("{name}{round}") }
}

/// Shows a formula whose symbols all have letters.
pub fn show(formula: &Term, letters: &FxHashMap<Symbol, char>, notation: Notation) -> String {
    let mut out = String::new();
    match notation {
        Notation::Infix => show_infix(formula, letters, true, &mut out),
        Notation::Polish => formula.iter().for_each(|cell| match cell.head() {
            Head::Variable(number) => out += &variable_name(number),
            Head::Symbol(symbol) => out.push(letters[&symbol]),
        }),
    }
    out
}

fn show_infix(formula: &Term, letters: &FxHashMap<Symbol, char>, outermost: bool, out: &mut String) {
    let spelling = match formula[0].head() {
        Head::Variable(number) => return *out += &variable_name(number),
        Head::Symbol(symbol) => operator(letters[&symbol]).map_or("?", |operator| operator.spellings[0]),
    };
    let mut arguments = formula.arguments();
    match (arguments.next(), arguments.next()) {
        (Some(left), Some(right)) => {
            *out += if outermost { "" } else { "(" };
            show_infix(left, letters, false, out);
            out.extend([" ", spelling, " "]);
            show_infix(right, letters, false, out);
            *out += if outermost { "" } else { ")" };
        }
        (only, _) => {
            *out += spelling;
            only.into_iter().for_each(|only| show_infix(only, letters, false, out));
        }
    }
}

/// Reads a formula. It is infix if it has anything but letters, digits and spaces.
pub fn parse(text: &str, symbols: &mut Symbols) -> Result<TermBuf> {
    let mut parser =
        Parser { text, rest: text.trim_start(), symbols, variables: FxHashMap::default(), postfix: Vec::new() };
    let is_polish = text.trim() != "false" && text.chars().all(|c| c.is_ascii_alphanumeric() || c.is_whitespace());
    if is_polish { parser.polish(0) } else { parser.infix(0, 0) }?;
    if !parser.rest.is_empty() {
        return Err(parser.expected("the end of the formula"));
    }
    Ok(parser.finish())
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    symbols: &'a mut Symbols,
    variables: FxHashMap<&'a str, u32>,
    /// Cells come after their arguments, so that an infix operator need not be inserted before them.
    postfix: Vec<Cell>,
}

impl<'a> Parser<'a> {
    fn expected(&self, what: &str) -> Error {
        let column = self.text[..self.text.len() - self.rest.len()].chars().count() + 1;
        let found = self.rest.chars().next().map_or("its end".into(), |c| format!("`{}`", c.escape_debug()));
        Error::syntax(format!("formula `{}`, column {column}: expected {what}, found {found}", excerpt(self.text)))
    }

    fn take(&mut self, bytes: usize) -> &'a str {
        let (token, rest) = self.rest.split_at(bytes);
        self.rest = rest.trim_start();
        token
    }

    fn eat(&mut self, token: &str) -> bool {
        self.rest.starts_with(token) && !self.take(token.len()).is_empty()
    }

    fn variable(&mut self, bytes: usize) {
        let (name, next) = (self.take(bytes), self.variables.len() as u32);
        self.postfix.push(Cell::variable(*self.variables.entry(name).or_insert(next)));
    }

    fn close(&mut self, operator: &Operator, start: usize) {
        self.postfix.push(Cell::new(operator.symbol(self.symbols), self.postfix.len() - start + 1));
    }

    fn polish(&mut self, depth: usize) -> Result<()> {
        let (first, start) = (self.rest.chars().next().unwrap_or(' '), self.postfix.len());
        if depth > MAX_NESTING {
            return Err(too_deep());
        } else if first.is_ascii_lowercase() {
            self.variable(1 + self.rest[1..].bytes().take_while(u8::is_ascii_digit).count());
        } else {
            let operator = operator(first).ok_or_else(|| self.expected("a variable or one of C N K A E O L M"))?;
            self.take(1);
            (0..operator.arity).try_for_each(|_| self.polish(depth + 1))?;
            self.close(operator, start);
        }
        Ok(())
    }

    /// Reads operands joined by operators from `loosest` on. They group to the right.
    fn infix(&mut self, loosest: usize, depth: usize) -> Result<()> {
        let start = self.postfix.len();
        self.operand(depth)?;
        while let Some(rank) = (loosest..OPERATORS.len()).find(|&rank| self.eat_operator(&OPERATORS[rank], 2)) {
            self.infix(rank, depth + 1)?;
            self.close(&OPERATORS[rank], start);
        }
        Ok(())
    }

    fn eat_operator(&mut self, operator: &Operator, arity: usize) -> bool {
        operator.arity == arity && operator.spellings.iter().any(|spelling| self.eat(spelling))
    }

    fn operand(&mut self, depth: usize) -> Result<()> {
        let start = self.postfix.len();
        let word = self.rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(self.rest.len());
        // A bracket and the operator inside it are one level of the formula.
        if depth > 2 * MAX_NESTING {
            return Err(too_deep());
        } else if word > 0 && &self.rest[..word] != "false" {
            if self.rest[..word] == *"true" {
                return Err(self.expected("a formula (there is no `true`: write `p -> p`)"));
            }
            self.variable(word);
        } else if self.eat("(") {
            self.infix(0, depth + 1)?;
            if !self.eat(")") {
                return Err(self.expected("an operator or `)`"));
            }
        } else {
            let found = OPERATORS.iter().find(|&operator| self.eat_operator(operator, operator.arity.min(1)));
            let operator = found.ok_or_else(|| self.expected("a variable, `(` or `~`"))?;
            (0..operator.arity).try_for_each(|_| self.operand(depth + 2))?;
            self.close(operator, start);
        }
        Ok(())
    }

    fn finish(self) -> TermBuf {
        let (mut prefix, mut pending) = (Vec::with_capacity(self.postfix.len()), vec![self.postfix.len()]);
        while let Some(end) = pending.pop() {
            let cell = self.postfix[end - 1];
            prefix.push(cell);
            let mut argument_end = end - 1;
            while argument_end > end - cell.span() {
                pending.push(argument_end);
                argument_end -= self.postfix[argument_end - 1].span();
            }
        }
        prefix
    }
}
