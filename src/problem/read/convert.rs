//! From the syntax trees of the `tptp` crate to our formulas.

use crate::error::{Error, ErrorKind, Result};
use crate::problem::{Body, Connective, Formula, Literal, Problem, Quantifier};
use crate::term::{Cell, Flat, Sort, Symbol, TermBuf, leaf};
use rustc_hash::FxHashMap;
use tptp::common::{AtomicWord, Name, NonassocConnective};
use tptp::fof;

/// Variable numbers in a proof are kept up to here, so that tables indexed by them stay small.
const MAX_KEPT_NUMBER: u32 = 1 << 22;

/// One spelling for each word: quotes only where they are needed.
fn word(word: &AtomicWord) -> String {
    match word {
        AtomicWord::Lower(lower) => lower.0.into(),
        AtomicWord::SingleQuoted(quoted) => {
            let is_plain = quoted.0.starts_with(|c: char| c.is_ascii_lowercase())
                && quoted.0.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
            if is_plain { quoted.0.into() } else { format!("'{}'", quoted.0) }
        }
    }
}

pub fn name_of(name: &Name) -> String {
    match name {
        Name::AtomicWord(atomic) => word(atomic),
        Name::Integer(integer) => integer.0.into(),
    }
}

/// Any text as a TPTP word in quotes. TPTP has printable ASCII only.
pub fn quoted(text: &str) -> String {
    let printable: String = text.chars().map(|c| if matches!(c, ' '..='~') { c } else { '?' }).collect();
    format!("'{}'", printable.replace('\\', "\\\\").replace('\'', "\\'"))
}

fn unsupported(what: impl std::fmt::Display) -> Error {
    let what = super::text::excerpt(&what.to_string());
    Error::new(ErrorKind::Inappropriate, format!("the interpreted symbol `{what}` is not supported"))
}

/// Converts one formula. Each binder gets a variable number of its own.
pub struct Converter<'a, 'p> {
    problem: &'p mut Problem,
    scope: FxHashMap<&'a str, u32>,
    next_variable: u32,
    keep_numbers: bool,
    first_free: Option<&'a str>,
}

impl<'a, 'p> Converter<'a, 'p> {
    pub fn new(problem: &'p mut Problem, keep_numbers: bool) -> Self {
        Self { problem, scope: FxHashMap::default(), next_variable: 0, keep_numbers, first_free: None }
    }

    pub fn body(mut self, formula: &fof::Formula<'a>, is_clause: bool) -> Result<Body> {
        let formula = self.logic(&formula.0)?;
        if !is_clause {
            return match self.first_free {
                Some(name) => Err(Error::input(format!("the variable {name} is not quantified"))),
                None => Ok(Body::Formula(formula)),
            };
        }
        let mut literals = Vec::new();
        disjuncts(formula, &mut literals)
            .ok_or_else(|| Error::syntax("a cnf formula must be a disjunction of literals"))?;
        if matches!(&literals[..], [only] if only.positive && only.atom.is(Symbol::FALSE)) {
            literals.clear();
        }
        Ok(Body::Clause(literals))
    }

    fn number(&mut self, name: &str) -> Result<u32> {
        if self.keep_numbers {
            let number = name.strip_prefix('X').and_then(|digits| digits.parse().ok());
            return number
                .filter(|number| *number < MAX_KEPT_NUMBER && name == format!("X{number}"))
                .ok_or_else(|| Error::input(format!("variable {name}: only Ponens's TSTP is read, with X0, X1...")));
        }
        self.next_variable += 1;
        Ok(self.next_variable - 1)
    }

    fn logic(&mut self, formula: &fof::LogicFormula<'a>) -> Result<Formula> {
        use fof::{BinaryAssoc, BinaryFormula, LogicFormula};
        match formula {
            LogicFormula::Unary(unary) => self.unary(unary),
            LogicFormula::Unitary(unitary) => self.unitary(unitary),
            LogicFormula::Binary(BinaryFormula::Assoc(BinaryAssoc::Or(or))) => self.units(&or.0).map(Formula::Or),
            LogicFormula::Binary(BinaryFormula::Assoc(BinaryAssoc::And(and))) => self.units(&and.0).map(Formula::And),
            LogicFormula::Binary(BinaryFormula::Nonassoc(binary)) => {
                let connective = match binary.op {
                    NonassocConnective::LRImplies => Connective::Implies,
                    NonassocConnective::RLImplies => Connective::ImpliedBy,
                    NonassocConnective::Equivalent => Connective::Iff,
                    NonassocConnective::NotEquivalent => Connective::Xor,
                    NonassocConnective::NotOr => Connective::Nor,
                    NonassocConnective::NotAnd => Connective::Nand,
                };
                Ok(Formula::Binary(connective, Box::new([self.unit(&binary.left)?, self.unit(&binary.right)?])))
            }
        }
    }

    fn units(&mut self, formulas: &[fof::UnitFormula<'a>]) -> Result<Vec<Formula>> {
        formulas.iter().map(|formula| self.unit(formula)).collect()
    }

    fn unit(&mut self, formula: &fof::UnitFormula<'a>) -> Result<Formula> {
        match formula {
            fof::UnitFormula::Unitary(unitary) => self.unitary(unitary),
            fof::UnitFormula::Unary(unary) => self.unary(unary),
        }
    }

    fn unary(&mut self, formula: &fof::UnaryFormula<'a>) -> Result<Formula> {
        let negated = match formula {
            fof::UnaryFormula::Unary(_, inner) => self.unit(inner)?,
            fof::UnaryFormula::InfixUnary(infix) => Formula::Atom(self.equation(&infix.left, &infix.right)?),
        };
        Ok(negated.signed(false))
    }

    fn unitary(&mut self, formula: &fof::UnitaryFormula<'a>) -> Result<Formula> {
        match formula {
            fof::UnitaryFormula::Parenthesised(inner) => self.logic(inner),
            fof::UnitaryFormula::Atomic(atom) => self.atom(atom).map(Formula::Atom),
            fof::UnitaryFormula::Quantified(quantified) => self.quantified(quantified),
        }
    }

    fn quantified(&mut self, formula: &fof::QuantifiedFormula<'a>) -> Result<Formula> {
        let (mut variables, mut shadowed) = (Vec::new(), Vec::new());
        for name in formula.bound.0.iter().map(|variable| variable.0.0) {
            let number = self.number(name)?;
            variables.push(number);
            shadowed.push((name, self.scope.insert(name, number)));
        }
        let body = self.unit(&formula.formula)?;
        for (name, outer) in shadowed.into_iter().rev() {
            match outer {
                Some(number) => self.scope.insert(name, number),
                None => self.scope.remove(name),
            };
        }
        let universal = matches!(formula.quantifier, fof::Quantifier::Forall);
        Ok(body.quantified(if universal { Quantifier::All } else { Quantifier::Exists }, variables))
    }

    fn atom(&mut self, atom: &fof::AtomicFormula<'a>) -> Result<TermBuf> {
        use fof::{AtomicFormula, DefinedAtomicFormula};
        match atom {
            AtomicFormula::Plain(plain) => {
                let mut out = Vec::new();
                self.plain(&plain.0, Sort::Predicate, &mut out).map(|()| out)
            }
            AtomicFormula::Defined(DefinedAtomicFormula::Infix(infix)) => self.equation(&infix.left, &infix.right),
            AtomicFormula::Defined(DefinedAtomicFormula::Plain(fof::DefinedPlainFormula(
                fof::DefinedPlainTerm::Function(functor, arguments),
            ))) if functor.to_string() == "$distinct" => {
                let mut out = Vec::new();
                self.application("$distinct", &arguments.0, Sort::Predicate, &mut out).map(|()| out)
            }
            other => match other.to_string().as_str() {
                "$true" => Ok(leaf(Symbol::TRUE)),
                "$false" => Ok(leaf(Symbol::FALSE)),
                text => Err(unsupported(text)),
            },
        }
    }

    fn equation(&mut self, left: &fof::Term<'a>, right: &fof::Term<'a>) -> Result<TermBuf> {
        let mut out = leaf(Symbol::EQUAL);
        self.term(left, &mut out)?;
        self.term(right, &mut out)?;
        out[0] = Cell::new(Symbol::EQUAL, out.len());
        Ok(out)
    }

    fn plain(&mut self, term: &fof::PlainTerm<'a>, sort: Sort, out: &mut TermBuf) -> Result<()> {
        let (name, arguments) = match term {
            fof::PlainTerm::Constant(constant) => (&constant.0.0, &[][..]),
            fof::PlainTerm::Function(functor, arguments) => (&functor.0, &arguments.0[..]),
        };
        self.application(&word(name), arguments, sort, out)
    }

    fn application(&mut self, name: &str, arguments: &[fof::Term<'a>], sort: Sort, out: &mut TermBuf) -> Result<()> {
        let (start, symbol) = (out.len(), self.problem.symbols.intern(name, arguments.len(), sort));
        out.push(Cell::new(symbol, 1));
        arguments.iter().try_for_each(|argument| self.term(argument, out))?;
        out[start] = Cell::new(symbol, out.len() - start);
        Ok(())
    }

    fn term(&mut self, term: &fof::Term<'a>, out: &mut TermBuf) -> Result<()> {
        match term {
            fof::Term::Variable(variable) => {
                let name = variable.0.0;
                if !self.scope.contains_key(name) {
                    let number = self.number(name)?;
                    self.scope.insert(name, number);
                    self.first_free.get_or_insert(name);
                }
                out.push(Cell::variable(self.scope[name]));
            }
            fof::Term::Function(function) => match &**function {
                fof::FunctionTerm::Plain(plain) => self.plain(plain, Sort::Function, out)?,
                fof::FunctionTerm::Defined(fof::DefinedTerm::Defined(constant)) => {
                    self.problem.has_distinct_constants = true;
                    out.push(Cell::new(self.problem.symbols.intern(&constant.to_string(), 0, Sort::Function), 1));
                }
                other => return Err(unsupported(other)),
            },
        }
        Ok(())
    }
}

fn disjuncts(formula: Formula, literals: &mut Vec<Literal>) -> Option<()> {
    match formula {
        Formula::Or(parts) => return parts.into_iter().try_for_each(|part| disjuncts(part, literals)),
        Formula::Atom(atom) => literals.push(Literal::new(true, atom)),
        Formula::Not(inner) => match *inner {
            Formula::Atom(atom) => literals.push(Literal::new(false, atom)),
            _ => return None,
        },
        _ => return None,
    }
    Some(())
}
