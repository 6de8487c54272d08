//! Terms and formulas in TPTP syntax.

use crate::problem::{Body, Connective, Formula, Literal, Quantifier};
use crate::term::{Flat, Head, Symbols, Term};

pub fn term(term: &Term, symbols: &Symbols) -> String {
    if let Some((left, right)) = term.sides() {
        return format!("{} = {}", self::term(left, symbols), self::term(right, symbols));
    }
    let (mut out, mut ends) = (String::new(), Vec::new());
    for (at, cell) in term.iter().enumerate() {
        match cell.head() {
            Head::Variable(number) => out += &format!("X{number}"),
            Head::Symbol(symbol) => out += symbols.name(symbol),
        }
        if cell.span() > 1 {
            out.push('(');
            ends.push(at + cell.span());
            continue;
        }
        while ends.pop_if(|end| *end == at + 1).is_some() {
            out.push(')');
        }
        out += if ends.is_empty() { "" } else { "," };
    }
    out
}

fn negated(atom: &Term, symbols: &Symbols) -> String {
    match atom.sides() {
        Some((left, right)) => format!("{} != {}", term(left, symbols), term(right, symbols)),
        None => format!("~{}", term(atom, symbols)),
    }
}

pub fn clause(literals: &[Literal], symbols: &Symbols) -> String {
    let show = |literal: &Literal| {
        if literal.positive { term(&literal.atom, symbols) } else { negated(&literal.atom, symbols) }
    };
    if literals.is_empty() { "$false".into() } else { literals.iter().map(show).collect::<Vec<_>>().join(" | ") }
}

/// The language, `cnf` or `fof`, and the formula.
pub fn body(body: &Body, symbols: &Symbols) -> (&'static str, String) {
    match body {
        Body::Clause(literals) => ("cnf", clause(literals, symbols)),
        Body::Formula(top) => {
            let mut out = String::new();
            formula(top, symbols, &mut out);
            ("fof", out)
        }
    }
}

fn formula(this: &Formula, symbols: &Symbols, out: &mut String) {
    let joint = match this {
        Formula::Atom(atom) if atom.sides().is_some() => return *out += &format!("({})", term(atom, symbols)),
        Formula::Atom(atom) => return *out += &term(atom, symbols),
        Formula::Not(inner) => {
            *out += "~ ";
            return formula(inner, symbols, out);
        }
        Formula::Quantified(quantifier, bound, body) => {
            let names: Vec<_> = bound.iter().map(|number| format!("X{number}")).collect();
            *out += &format!("{} [{}] : ", if *quantifier == Quantifier::All { '!' } else { '?' }, names.join(","));
            return formula(body, symbols, out);
        }
        Formula::And(_) => " & ",
        Formula::Or(_) => " | ",
        Formula::Binary(Connective::Implies, _) => " => ",
        Formula::Binary(Connective::ImpliedBy, _) => " <= ",
        Formula::Binary(Connective::Iff, _) => " <=> ",
        Formula::Binary(Connective::Xor, _) => " <~> ",
        Formula::Binary(Connective::Nor, _) => " ~| ",
        Formula::Binary(Connective::Nand, _) => " ~& ",
    };
    for (number, part) in this.parts().iter().enumerate() {
        *out += if number == 0 { "(" } else { joint };
        formula(part, symbols, out);
    }
    out.push(')');
}
