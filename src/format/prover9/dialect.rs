//! What a run of Prover9 has declared about its syntax, and what a tree means under that.

use super::parser::Tree;
use super::steps::{IVY_BANNER, IVY_VARIABLE};
use crate::problem::tptp::quoted;
use crate::problem::{Connective, Formula, Literal, Quantifier};
use crate::term::{Cell, Flat, Sort, Symbol, Symbols, TermBuf, leaf};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fixity {
    Infix,
    Left,
    Right,
    Prefix,
    Postfix,
}

#[derive(Clone, Copy)]
pub struct Operator {
    /// A lower one binds tighter.
    pub precedence: u32,
    pub fixity: Fixity,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Variables {
    /// Words that start with `u` to `z`.
    Standard,
    /// Words that start with a capital or `_`.
    Prolog,
    Ivy,
}

const OPERATORS: [(u32, Fixity, &str); 8] = [
    (810, Fixity::Right, "#"),
    (800, Fixity::Infix, "<-> -> <-"),
    (790, Fixity::Right, "|"),
    (780, Fixity::Right, "&"),
    (700, Fixity::Infix, "= != == < <= > >="),
    (500, Fixity::Infix, "+ * @ / \\ ^ v"),
    (350, Fixity::Prefix, "-"),
    (300, Fixity::Postfix, "'"),
];

/// What `redeclare` calls each symbol with a meaning.
const OPERATIONS: [(&str, &str); 13] = [
    ("true", "$T"),
    ("false", "$F"),
    ("negation", "-"),
    ("disjunction", "|"),
    ("conjunction", "&"),
    ("implication", "->"),
    ("backward_implication", "<-"),
    ("equivalence", "<->"),
    ("universal_quantification", "all"),
    ("existential_quantification", "exists"),
    ("equality", "="),
    ("negated_equality", "!="),
    ("attribute", "#"),
];

pub struct Dialect {
    pub variables: Variables,
    operators: FxHashMap<String, Operator>,
    /// For each symbol with a meaning, the symbol that has this meaning by default.
    meanings: FxHashMap<String, &'static str>,
}

impl Default for Dialect {
    fn default() -> Self {
        let mut operators = FxHashMap::default();
        for (precedence, fixity, symbols) in OPERATORS {
            operators.extend(symbols.split(' ').map(|symbol| (symbol.into(), Operator { precedence, fixity })));
        }
        let meanings = OPERATIONS.iter().map(|&(_, symbol)| (symbol.into(), symbol)).collect();
        Self { variables: Variables::Standard, operators, meanings }
    }
}

impl Dialect {
    /// Prover9 repeats the commands of its input, one to a line.
    pub fn declared_in(source: &str) -> Self {
        let mut dialect = Self::default();
        for line in source.lines().map(str::trim) {
            let Some((command, rest)) = line.split_once('(') else { continue };
            let Some((arguments, _)) = rest.split_once(").") else { continue };
            let words = || arguments.split(',').map(|word| word.trim().trim_matches(['[', ']']).trim_matches('"'));
            match command {
                "set" if arguments == "prolog_style_variables" => dialect.variables = Variables::Prolog,
                "clear" if arguments == "prolog_style_variables" => dialect.variables = Variables::Standard,
                "op" => dialect.declare(&words().collect::<Vec<_>>()),
                "redeclare" => dialect.redeclare(&words().collect::<Vec<_>>()),
                _ => {}
            }
        }
        if source.contains(IVY_BANNER) {
            dialect.variables = Variables::Ivy;
        }
        dialect
    }

    fn declare(&mut self, words: &[&str]) {
        let (precedence, kind, symbols) = match words {
            ["ordinary", symbols @ ..] => (0, "ordinary", symbols),
            [precedence, kind, symbols @ ..] => (precedence.parse::<u16>().unwrap_or(1).max(1).into(), *kind, symbols),
            _ => return,
        };
        let fixity = match kind {
            "infix" => Some(Fixity::Infix),
            "infix_left" => Some(Fixity::Left),
            "infix_right" => Some(Fixity::Right),
            "prefix" | "prefix_paren" => Some(Fixity::Prefix),
            "postfix" | "postfix_paren" => Some(Fixity::Postfix),
            _ => None,
        };
        for &symbol in symbols {
            match fixity {
                Some(fixity) => self.operators.insert(symbol.into(), Operator { precedence, fixity }),
                None => self.operators.remove(symbol),
            };
        }
    }

    fn redeclare(&mut self, words: &[&str]) {
        let &[operation, symbol] = words else { return };
        let Some(&(_, meaning)) = OPERATIONS.iter().find(|(name, _)| *name == operation) else { return };
        let old = self.meanings.iter().find(|&(_, &other)| other == meaning).and_then(|(old, _)| self.operator(old));
        self.operators.extend(old.map(|operator| (symbol.into(), operator)));
        self.meanings.retain(|_, other| *other != meaning);
        self.meanings.insert(symbol.into(), meaning);
    }

    pub fn operator(&self, symbol: &str) -> Option<Operator> {
        self.operators.get(symbol).copied()
    }

    /// The default symbol for what this one means, or "" if it has no meaning of its own.
    pub fn meaning(&self, symbol: &str) -> &'static str {
        self.meanings.get(symbol).copied().unwrap_or_default()
    }

    fn is_variable(&self, word: &str) -> bool {
        match self.variables {
            Variables::Standard => word.starts_with(|c| matches!(c, 'u'..='z')),
            Variables::Prolog => word.starts_with(|c| matches!(c, 'A'..='Z' | '_')),
            Variables::Ivy => word.starts_with(IVY_VARIABLE),
        }
    }

    /// Symbols get their names in TPTP. Free variables stay free.
    pub fn formula(&self, tree: &Tree, symbols: &mut Symbols) -> Formula {
        Interpreter { dialect: self, symbols, scope: FxHashMap::default(), variables: 0 }.formula(tree)
    }
}

/// The literals of a formula that is a clause.
pub fn literals(formula: &Formula) -> Option<Vec<Literal>> {
    let (mut literals, mut pending) = (Vec::new(), vec![formula]);
    while let Some(formula) = pending.pop() {
        match (formula, formula.parts()) {
            (Formula::Or(parts), _) => pending.extend(parts.iter().rev()),
            (Formula::Atom(atom), _) if atom.is(Symbol::FALSE) => {}
            (Formula::Atom(atom), _) => literals.push(Literal::new(true, atom.clone())),
            (Formula::Not(_), [Formula::Atom(atom)]) => literals.push(Literal::new(false, atom.clone())),
            _ => return None,
        }
    }
    Some(literals)
}

struct Interpreter<'a, 't> {
    dialect: &'a Dialect,
    symbols: &'a mut Symbols,
    scope: FxHashMap<&'t str, u32>,
    variables: u32,
}

impl<'t> Interpreter<'_, 't> {
    fn formula(&mut self, tree: &Tree<'t>) -> Formula {
        match (self.dialect.meaning(tree.symbol), &tree.arguments[..]) {
            ("$T", []) => Formula::Atom(leaf(Symbol::TRUE)),
            ("$F", []) => Formula::Atom(leaf(Symbol::FALSE)),
            ("-", [inner]) => self.formula(inner).signed(false),
            ("|", [left, right]) => Formula::Or(vec![self.formula(left), self.formula(right)]),
            ("&", [left, right]) => Formula::And(vec![self.formula(left), self.formula(right)]),
            ("->", [left, right]) => self.binary(Connective::Implies, left, right),
            ("<-", [left, right]) => self.binary(Connective::ImpliedBy, left, right),
            ("<->", [left, right]) => self.binary(Connective::Iff, left, right),
            ("all", [variable, body]) => self.quantified(Quantifier::All, variable.symbol, body),
            ("exists", [variable, body]) => self.quantified(Quantifier::Exists, variable.symbol, body),
            ("=", [_, _]) => self.atom(Symbol::EQUAL, tree),
            ("!=", [_, _]) => self.atom(Symbol::EQUAL, tree).signed(false),
            _ => {
                let predicate = self.symbols.intern(&quoted(tree.symbol), tree.arguments.len(), Sort::Predicate);
                self.atom(predicate, tree)
            }
        }
    }

    fn binary(&mut self, connective: Connective, left: &Tree<'t>, right: &Tree<'t>) -> Formula {
        Formula::Binary(connective, Box::new([self.formula(left), self.formula(right)]))
    }

    fn bind(&mut self, name: &'t str) -> Option<u32> {
        self.variables += 1;
        self.scope.insert(name, self.variables - 1)
    }

    fn quantified(&mut self, quantifier: Quantifier, name: &'t str, body: &Tree<'t>) -> Formula {
        let (variable, outer) = (self.variables, self.bind(name));
        let body = self.formula(body);
        match outer {
            Some(outer) => self.scope.insert(name, outer),
            None => self.scope.remove(name),
        };
        body.quantified(quantifier, vec![variable])
    }

    fn atom(&mut self, predicate: Symbol, tree: &Tree<'t>) -> Formula {
        let mut atom = Vec::new();
        self.application(predicate, tree, &mut atom);
        Formula::Atom(atom)
    }

    fn application(&mut self, symbol: Symbol, tree: &Tree<'t>, out: &mut TermBuf) {
        let start = out.len();
        out.push(Cell::new(symbol, 1));
        for argument in &tree.arguments {
            let (name, arity) = (argument.symbol, argument.arguments.len());
            if arity == 0 && !self.scope.contains_key(name) && self.dialect.is_variable(name) {
                self.bind(name);
            }
            match self.scope.get(name) {
                Some(&variable) if arity == 0 => out.push(Cell::variable(variable)),
                _ => {
                    let function = self.symbols.intern(&quoted(name), arity, Sort::Function);
                    self.application(function, argument, out);
                }
            }
        }
        out[start] = Cell::new(symbol, out.len() - start);
    }
}
