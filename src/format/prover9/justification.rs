//! Does what a justification says: a primary step, and then secondary steps on its result.

use super::clauses::{ClauseId, Clauses, Place};
use super::parser::{self, Tree};
use super::reconstruction;
use crate::error::{Error, Result};
use crate::problem::Literal;
use crate::problem::text::excerpt;
use crate::term::{Flat, Term};
use rustc_hash::FxHashMap;

/// How many literals can be named.
const LETTERS: usize = 52;

pub enum Justification<'a> {
    Assumption,
    Goal,
    /// A clause of a formula, or of its denial.
    Clause {
        of: &'a str,
        denies: bool,
    },
    /// Another formula, with definitions expanded. It is taken as given.
    Expansion(&'a str),
    /// All that `prooftrans parents_only` leaves.
    Parents(Vec<&'a str>),
    Steps(Vec<Tree<'a>>),
}

impl<'a> Justification<'a> {
    pub fn parse(text: &'a str) -> Result<Self> {
        if text.is_empty() {
            return Ok(Self::Assumption);
        }
        let unread = || Error::unsupported(format!("Prover9's justification `{}`", excerpt(text)));
        let steps = parser::sequence(text).map_err(|_| unread())?;
        Ok(match (steps[0].symbol, &steps[0].arguments[..], steps.len()) {
            ("assumption" | "input" | "clausify", [], 1) => Self::Assumption,
            ("goal", [], 1) => Self::Goal,
            ("expand_def", [of, ..], _) => Self::Expansion(of.symbol),
            (rule @ ("clausify" | "deny"), [of], 1) => Self::Clause { of: of.symbol, denies: rule == "deny" },
            _ if steps.iter().all(is_name) => Self::Parents(steps.iter().map(|step| step.symbol).collect()),
            _ => match steps.iter().enumerate().find(|&(number, step)| parents(step, number == 0).is_none()) {
                Some((_, step)) => return Err(unread().at(excerpt(step.symbol))),
                None => Self::Steps(steps),
            },
        })
    }

    /// Derives the stated clause from the known ones.
    pub fn replay(&self, stated: &[Literal], known: &Known, clauses: &mut Clauses) -> Result<ClauseId> {
        let (steps, names) = match self {
            Self::Steps(steps) => {
                let names = steps.iter().enumerate().filter_map(|(number, step)| parents(step, number == 0));
                (&steps[..], names.flatten().collect())
            }
            Self::Parents(names) => (&[][..], names.clone()),
            _ => (&[][..], Vec::new()),
        };
        let find = |name: &str| {
            let missing = || Error::bad_proof(format!("no earlier clause is named {}", excerpt(name)));
            known.get(name).copied().ok_or_else(missing)
        };
        let parents = names.into_iter().map(find).collect::<Result<Vec<_>>>()?;
        let exact = Replay { clauses, known }.all(steps).and_then(|derived| clauses.conclude(derived, stated));
        // A step that follows from its parents is right, whatever its positions say.
        if exact.is_none() && !steps.is_empty() {
            log::debug!("the positions in a step by {} do not fit", steps[0].symbol);
        }
        let derived = exact.or_else(|| reconstruction::search(&parents, stated, clauses));
        clauses.within_limits()?;
        let is_long = parents.iter().any(|&parent| clauses.literals(parent).len() > LETTERS);
        derived.ok_or_else(|| match steps {
            _ if is_long => Error::unsupported(format!("a step on a clause with more than {LETTERS} literals")),
            [] => Error::unsupported(
                "a step that could not be found again from its parents; give the full justifications",
            ),
            _ => Error::bad_proof("it does not follow from its parents"),
        })
    }
}

type Known<'a> = FxHashMap<&'a str, ClauseId>;

fn is_name(tree: &Tree) -> bool {
    tree.arguments.is_empty() && tree.symbol.starts_with(|c: char| c.is_ascii_digit())
}

/// The clauses that a step names, if it is of a known form.
fn parents<'a>(step: &Tree<'a>, is_primary: bool) -> Option<Vec<&'a str>> {
    match (is_primary, step.symbol, &step.arguments[..]) {
        (true, "copy" | "back_rewrite" | "back_unit_del", [parent])
        | (true, "xx_res", [parent, _])
        | (true, "factor", [parent, _, _])
        | (false, "unit_del", [_, parent]) => Some(vec![parent.symbol]),
        (true, "para", [from, into]) => Some(vec![from.symbol, into.symbol]),
        (true, "resolve" | "hyper" | "ur", all @ [_, _, _, ..]) => {
            Some(all.iter().filter(|item| is_name(item)).map(|item| item.symbol).collect())
        }
        // Without positions the rules are those of a program, which may have conditions and arithmetic.
        (false, "rewrite", [list]) => list.items().map(|rule| rule.arguments.first().map(|_| rule.symbol)).collect(),
        (false, "flip" | "merge" | "xx", [_]) => Some(Vec::new()),
        _ => None,
    }
}

/// Literals are `a` to `z`, and then `A` to `Z`.
fn letter(tree: &Tree) -> Option<usize> {
    match tree.symbol.as_bytes() {
        [letter @ b'a'..=b'z'] => Some((letter - b'a').into()),
        [letter @ b'A'..=b'Z'] => Some((letter - b'A' + 26).into()),
        _ => None,
    }
}

fn number(tree: &Tree) -> Option<usize> {
    tree.symbol.parse::<usize>().ok()?.checked_sub(1)
}

/// A clause that is losing literals. Their letters stay those from before the first loss.
struct Shrinking {
    clause: ClauseId,
    lost: Vec<usize>,
}

impl Shrinking {
    fn lose(&mut self, tree: &Tree) -> Option<Place> {
        let letter = letter(tree).filter(|letter| !self.lost.contains(letter))?;
        let literal = letter - self.lost.iter().filter(|&&lost| lost < letter).count();
        self.lost.push(letter);
        Some(Place { clause: self.clause, literal })
    }
}

struct Replay<'a, 'c> {
    clauses: &'a mut Clauses<'c>,
    known: &'a Known<'a>,
}

impl Replay<'_, '_> {
    fn clause(&self, tree: &Tree) -> Option<ClauseId> {
        self.known.get(tree.symbol).copied()
    }

    fn place(&self, clause: &Tree, literal: &Tree) -> Option<Place> {
        Some(Place { clause: self.clause(clause)?, literal: letter(literal)? })
    }

    /// The literal the other way round, if it is named like `a(flip)`.
    fn oriented(&mut self, place: Place, name: &Tree) -> Option<Place> {
        if name.arguments.is_empty() { Some(place) } else { Some(Place { clause: self.clauses.flip(place)?, ..place }) }
    }

    fn all(&mut self, steps: &[Tree]) -> Option<ClauseId> {
        let mut clause = self.primary(steps.first()?)?;
        for run in steps[1..].chunk_by(|step, next| step.symbol == next.symbol) {
            let mut working = Shrinking { clause, lost: Vec::new() };
            for step in run {
                working.clause = self.secondary(step, &mut working)?;
            }
            clause = working.clause;
        }
        Some(clause)
    }

    fn primary(&mut self, step: &Tree) -> Option<ClauseId> {
        match (step.symbol, &step.arguments[..]) {
            (_, [parent]) => self.clause(parent),
            ("xx_res", [parent, literal]) => self.clauses.reflect(self.place(parent, literal)?),
            ("factor", [parent, kept, dropped]) => self.clauses.factor(self.place(parent, kept)?, letter(dropped)?),
            ("para", [from, into]) => self.paramodulation(from, into),
            (_, [nucleus, clashes @ ..]) => self.resolution(nucleus, clashes),
            _ => None,
        }
    }

    fn resolution(&mut self, nucleus: &Tree, mut clashes: &[Tree]) -> Option<ClauseId> {
        let mut working = Shrinking { clause: self.clause(nucleus)?, lost: Vec::new() };
        while let [name, partner, rest @ ..] = clashes {
            let own = working.lose(name)?;
            if partner.symbol == "xx" {
                (working.clause, clashes) = (self.clauses.reflect(own)?, rest);
            } else {
                let (own, literal) = (self.oriented(own, name)?, rest.first()?);
                let other = self.oriented(self.place(partner, literal)?, literal)?;
                (working.clause, clashes) = (self.clauses.resolve(own, other)?, &rest[1..]);
            }
        }
        Some(working.clause)
    }

    /// `7(a,1)` is the left side of an equation, and `5(a,1,2)` a path into an atom.
    fn paramodulation(&mut self, from: &Tree, into: &Tree) -> Option<ClauseId> {
        let ([equation, side], [literal, path @ ..]) = (&from.arguments[..], &into.arguments[..]) else { return None };
        let (from, into) = (self.place(from, equation)?, self.place(into, literal)?);
        let (atom, mut cell) = (&self.clauses.literal(into)?.atom, 0);
        for argument in path {
            let (term, argument) = (atom.at(cell), number(argument)?);
            term.arguments().nth(argument)?;
            cell += 1 + term.arguments().take(argument).map(<[_]>::len).sum::<usize>();
        }
        self.clauses.paramodulate(from, number(side)? == 1, into, cell)
    }

    fn secondary(&mut self, step: &Tree, working: &mut Shrinking) -> Option<ClauseId> {
        match (step.symbol, &step.arguments[..]) {
            ("flip", [name]) => self.clauses.flip(Place { clause: working.clause, literal: letter(name)? }),
            ("merge", [name]) => self.clauses.merge(working.lose(name)?),
            ("xx", [name]) => self.clauses.reflect(working.lose(name)?),
            ("unit_del", [name, unit]) => {
                let own = self.oriented(working.lose(name)?, name)?;
                self.clauses.resolve(own, Place { clause: self.clause(unit)?, literal: 0 })
            }
            ("rewrite", [list]) => list.items().try_fold(working.clause, |clause, rule| self.rewrite(clause, rule)),
            _ => None,
        }
    }

    /// `6(2,R)` applies equation 6 from right to left, at the second subterm that is no variable. Subterms are
    /// counted through the whole clause, each after its arguments.
    fn rewrite(&mut self, clause: ClauseId, rule: &Tree) -> Option<ClauseId> {
        let literals = self.clauses.literals(clause).iter().enumerate();
        let mut cells = literals
            .flat_map(|(number, literal)| innermost_first(&literal.atom).into_iter().map(move |cell| (number, cell)));
        let (literal, cell) = cells.nth(number(rule.arguments.first()?)?)?;
        let (from, is_reversed) = (Place { clause: self.clause(rule)?, literal: 0 }, rule.arguments.len() > 1);
        self.clauses.paramodulate(from, is_reversed, Place { clause, literal }, cell)
    }
}

/// The cells that are no variables, each after its arguments.
pub fn innermost_first(term: &Term) -> Vec<usize> {
    let mut cells: Vec<usize> = (0..term.len()).filter(|&cell| !term[cell].is_variable()).collect();
    cells.sort_by_key(|&cell| (cell + term[cell].span(), term[cell].span()));
    cells
}
