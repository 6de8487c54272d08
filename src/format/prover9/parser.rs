//! Prover9's syntax: terms with operators. Formulas and justifications are such terms too.

use super::dialect::{Dialect, Fixity, Operator};
use crate::error::{Error, Result};
use crate::problem::text::{excerpt, too_deep};
use crate::threads::max_nesting;

const SPECIAL: &str = "{}+-*/\\^<>=`~?@&|!#';";
const LOOSEST: u32 = u32::MAX;
const QUANTIFIER: u32 = 750;
/// An operator without a declaration is taken to bind like the built-in ones of its kind.
const GUESSED_INFIX: Operator = Operator { precedence: 500, fixity: Fixity::Infix };
const GUESSED_PREFIX: Operator = Operator { precedence: 350, fixity: Fixity::Prefix };
const GUESSED_POSTFIX: Operator = Operator { precedence: 300, fixity: Fixity::Postfix };

pub struct Tree<'a> {
    pub symbol: &'a str,
    pub arguments: Vec<Tree<'a>>,
    height: usize,
}

impl<'a> Tree<'a> {
    fn new(symbol: &'a str, arguments: Vec<Self>) -> Result<Self> {
        let height = arguments.iter().map(|argument| argument.height + 1).max().unwrap_or(0);
        if height > max_nesting() { Err(too_deep()) } else { Ok(Self { symbol, arguments, height }) }
    }

    /// The items, if this is a list.
    pub fn items(&self) -> impl Iterator<Item = &Self> {
        let links = std::iter::successors(Some(self), |link| link.arguments.get(1));
        links.take_while(|link| link.symbol == "$cons").filter_map(|link| link.arguments.first())
    }
}

pub struct Statement<'a> {
    pub tree: Tree<'a>,
    /// A prefix or postfix operator whose reach had to be guessed.
    pub guessed_operator: Option<&'a str>,
}

pub fn undeclared(operator: &str) -> Error {
    Error::unsupported(format!(
        "`{}` is used as no declaration says; give Prover9's whole output, or put its op(...) lines before the proof",
        excerpt(operator)
    ))
}

/// Reads a formula, and passes over its attributes.
pub fn statement<'a>(text: &'a str, dialect: &Dialect) -> Result<Statement<'a>> {
    let mut parser = Parser::new(text, dialect)?;
    let tree = parser.expression(LOOSEST, 0)?;
    if parser.peek().is_some_and(|next| dialect.meaning(next) != "#") {
        return Err(parser.expected("the end"));
    }
    Ok(Statement { tree, guessed_operator: parser.guessed_operator })
}

/// Reads terms with commas between them.
pub fn sequence(text: &str) -> Result<Vec<Tree<'_>>> {
    let dialect = Dialect::default();
    let mut parser = Parser::new(text, &dialect)?;
    let trees = parser.sequence(0)?;
    if parser.peek().is_some() { Err(parser.expected("the end")) } else { Ok(trees) }
}

/// Whether a word occurs without arguments.
pub fn has_leaf(text: &str, word: &str) -> bool {
    tokens(text, &Dialect::default()).is_ok_and(|all| all.iter().any(|token| token.text == word && !token.is_applied))
}

#[derive(Clone, Copy)]
struct Token<'a> {
    text: &'a str,
    /// Whether a bracket opens right after it.
    is_applied: bool,
}

fn is_ordinary(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '$' || c == '_'
}

fn is_punctuation(token: &str) -> bool {
    matches!(token, "(" | ")" | "[" | "]" | "," | ":")
}

fn tokens<'a>(text: &'a str, dialect: &Dialect) -> Result<Vec<Token<'a>>> {
    let (mut rest, mut tokens) = (text.trim_start(), Vec::new());
    while let Some(first) = rest.chars().next() {
        let run = |belongs: &dyn Fn(char) -> bool| rest.find(|c| !belongs(c)).unwrap_or(rest.len());
        let length = if first == '"' {
            2 + rest[1..].find('"').ok_or_else(|| Error::syntax(format!("a quote is open in `{}`", excerpt(text))))?
        } else if is_ordinary(first) {
            run(&is_ordinary)
        } else if SPECIAL.contains(first) {
            run(&|c| SPECIAL.contains(c))
        } else if "()[],:".contains(first) {
            1
        } else {
            return Err(Error::syntax(format!("unexpected `{}` in `{}`", first.escape_debug(), excerpt(text))));
        };
        let (token, after) = rest.split_at(length);
        if !token.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
            return Err(Error::unsupported(format!("the name {}, which is not printable ASCII", excerpt(token))));
        }
        // `--x` and `x''` are printed without spaces.
        if matches!(first, '-' | '\'') && token.chars().all(|c| c == first) && dialect.operator(token).is_none() {
            tokens.extend(std::iter::repeat_n(Token { text: &token[..1], is_applied: false }, length - 1));
            tokens.push(Token { text: &token[..1], is_applied: after.starts_with('(') });
        } else {
            tokens.push(Token { text: token, is_applied: after.starts_with('(') });
        }
        rest = after.trim_start();
    }
    Ok(tokens)
}

struct Parser<'a, 'd> {
    text: &'a str,
    dialect: &'d Dialect,
    /// The next is the last.
    tokens: Vec<Token<'a>>,
    guessed_operator: Option<&'a str>,
}

impl<'a, 'd> Parser<'a, 'd> {
    fn new(text: &'a str, dialect: &'d Dialect) -> Result<Self> {
        let mut tokens = tokens(text, dialect)?;
        tokens.reverse();
        Ok(Self { text, dialect, tokens, guessed_operator: None })
    }

    fn peek(&self) -> Option<&'a str> {
        self.tokens.last().map(|token| token.text)
    }

    fn eat(&mut self, wanted: &str) -> bool {
        self.tokens.pop_if(|token| token.text == wanted).is_some()
    }

    fn expected(&self, what: &str) -> Error {
        let found = self.peek().map_or("its end".into(), |token| format!("`{}`", excerpt(token)));
        Error::syntax(format!("`{}`: expected {what}, found {found}", excerpt(self.text)))
    }

    fn close(&mut self, bracket: &str) -> Result<()> {
        if self.eat(bracket) { Ok(()) } else { Err(self.expected(&format!("`{bracket}`"))) }
    }

    /// Whether a term starts at the token that many places ahead.
    fn starts_term(&self, ahead: usize) -> bool {
        let Some(token) = self.tokens.iter().rev().nth(ahead) else { return false };
        match self.dialect.operator(token.text) {
            _ if is_punctuation(token.text) => matches!(token.text, "(" | "["),
            Some(operator) => token.is_applied || operator.fixity == Fixity::Prefix,
            None => true,
        }
    }

    fn sequence(&mut self, depth: usize) -> Result<Vec<Tree<'a>>> {
        let mut trees = vec![self.expression(LOOSEST, depth)?];
        while self.eat(",") {
            trees.push(self.expression(LOOSEST, depth)?);
        }
        Ok(trees)
    }

    /// Reads a term whose operators have at most the precedence `loosest`.
    fn expression(&mut self, loosest: u32, depth: usize) -> Result<Tree<'a>> {
        if depth > max_nesting() {
            return Err(too_deep());
        }
        let (mut left, mut precedence) = self.operand(depth + 1)?;
        while let Some((symbol, operator)) = self.next_operator().filter(|(_, next)| next.precedence <= loosest) {
            let groups_left = matches!(operator.fixity, Fixity::Left | Fixity::Postfix);
            if operator.fixity == Fixity::Prefix || precedence >= operator.precedence + u32::from(groups_left) {
                return Err(undeclared(symbol));
            }
            self.tokens.pop();
            let mut arguments = vec![left];
            if operator.fixity != Fixity::Postfix {
                let reach = operator.precedence - u32::from(operator.fixity != Fixity::Right);
                arguments.push(self.expression(reach, depth + 1)?);
            }
            (left, precedence) = (Tree::new(symbol, arguments)?, operator.precedence);
        }
        Ok(left)
    }

    fn next_operator(&mut self) -> Option<(&'a str, Operator)> {
        let symbol = self.peek().filter(|&next| !is_punctuation(next) && self.dialect.meaning(next) != "#")?;
        match self.dialect.operator(symbol) {
            Some(operator) => Some((symbol, operator)),
            None if self.starts_term(1) => Some((symbol, GUESSED_INFIX)),
            None => {
                self.guessed_operator = Some(symbol);
                Some((symbol, GUESSED_POSTFIX))
            }
        }
    }

    /// A term up to its first infix or postfix operator, and its precedence.
    fn operand(&mut self, depth: usize) -> Result<(Tree<'a>, u32)> {
        if self.eat("(") {
            let inner = self.expression(LOOSEST, depth)?;
            return self.close(")").map(|()| (inner, 0));
        }
        if self.eat("[") {
            return Ok((self.list(depth)?, 0));
        }
        let token = self.tokens.pop_if(|token| !is_punctuation(token.text)).ok_or_else(|| self.expected("a term"))?;
        let mut prefix = self.dialect.operator(token.text).filter(|operator| operator.fixity == Fixity::Prefix);
        if prefix.is_none()
            && token.text.starts_with(|c| SPECIAL.contains(c))
            && !token.is_applied
            && self.starts_term(0)
        {
            (prefix, self.guessed_operator) = (Some(GUESSED_PREFIX), Some(token.text));
        }
        let (mut arguments, mut precedence) = (Vec::new(), 0);
        if let Some(operator) = prefix {
            precedence = operator.precedence;
            arguments.push(self.expression(precedence, depth)?);
        } else if token.is_applied && self.eat("(") {
            arguments = self.sequence(depth)?;
            self.close(")")?;
        } else if matches!(self.dialect.meaning(token.text), "all" | "exists")
            && let Some(variable) = self.tokens.pop_if(|next| next.text.starts_with(is_ordinary))
        {
            precedence = QUANTIFIER;
            arguments = vec![Tree::new(variable.text, Vec::new())?, self.expression(QUANTIFIER, depth)?];
        }
        Ok((Tree::new(token.text, arguments)?, precedence))
    }

    /// The rest of `[a,b]` or `[a,b:c]`.
    fn list(&mut self, depth: usize) -> Result<Tree<'a>> {
        let items = if self.peek() == Some("]") { Vec::new() } else { self.sequence(depth)? };
        let tail = if self.eat(":") { self.expression(LOOSEST, depth)? } else { Tree::new("$nil", Vec::new())? };
        self.close("]")?;
        items.into_iter().try_rfold(tail, |rest, item| Tree::new("$cons", vec![item, rest]))
    }
}
