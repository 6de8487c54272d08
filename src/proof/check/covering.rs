//! Whether a clause subsumes another, up to the symmetry of `=` and literals that are plainly false.

use crate::problem::Literal;
use crate::term::{Flat, Term};
use rustc_hash::FxHashMap;

/// The problem is NP-complete, so a step is refused after so many matches.
const MAX_MATCHES: usize = 20_000_000;

/// What becomes of a premise's literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// The inference is drawn on it.
    Pivot { is_mirrored: bool },
    /// It is `$false` or `t != t`.
    Trivial,
    /// It is the conclusion's literal at this place.
    Kept { place: usize, is_mirrored: bool },
}

#[derive(Default)]
pub struct Matcher<'a> {
    pub values: FxHashMap<u32, &'a Term>,
    trail: Vec<u32>,
    matches: usize,
}

impl<'a> Matcher<'a> {
    /// For terms in a row. On failure some values may stay.
    pub fn matches(&mut self, pattern: &Term, instance: &'a Term) -> bool {
        let mut at = 0;
        for cell in pattern {
            let Some(variable) = cell.as_variable() else {
                if instance[at].head() != cell.head() {
                    return false;
                }
                at += 1;
                continue;
            };
            let term = instance.at(at);
            at += term.len();
            let value = self.values.entry(variable).or_insert_with(|| {
                self.trail.push(variable);
                term
            });
            if *value != term {
                return false;
            }
        }
        true
    }

    fn matches_literal(&mut self, literal: &Literal, image: &'a Literal, is_mirrored: bool) -> bool {
        self.matches += 1;
        if literal.positive != image.positive {
            return false;
        }
        match (literal.atom.sides(), image.atom.sides()) {
            _ if !is_mirrored => self.matches(&literal.atom, &image.atom),
            (Some((s, t)), Some((u, v))) => self.matches(s, v) && self.matches(t, u),
            _ => false,
        }
    }

    fn undo(&mut self, mark: usize) {
        for variable in self.trail.drain(mark..) {
            self.values.remove(&variable);
        }
    }

    /// The images that a literal can have under the values so far, the likeliest last.
    fn images(&mut self, literal: &Literal, clause: &'a [Literal]) -> Vec<(usize, bool)> {
        let (mark, mut images) = (self.trail.len(), Vec::new());
        for (place, image) in clause.iter().enumerate().rev() {
            for is_mirrored in [true, false] {
                if self.matches_literal(literal, image, is_mirrored) {
                    images.push((place, is_mirrored));
                }
                self.undo(mark);
            }
        }
        images.sort_by_key(|&(place, _)| clause[place].atom.len() == literal.atom.len());
        images
    }
}

fn is_trivial(literal: &Literal) -> bool {
    let is_reflexive = literal.atom.sides().is_some_and(|(left, right)| left == right);
    literal.constant_value() == Some(false) || is_reflexive && !literal.positive
}

/// The images that are left to try for a literal.
struct Choice {
    literal: usize,
    images: Vec<(usize, bool)>,
    mark: usize,
}

/// Finds an end for each literal of `general` that has none yet, and returns the substitution.
pub fn cover<'a>(general: &[Literal], ends: &mut [Option<End>], clause: &'a [Literal]) -> Option<Matcher<'a>> {
    let mut places = None;
    for (literal, end) in general.iter().zip(&mut *ends).filter(|(_, end)| end.is_none()) {
        if is_trivial(literal) {
            *end = Some(End::Trivial);
        } else if general.len() > 2 && literal.atom.is_ground() {
            let places = places.get_or_insert_with(|| clause.iter().zip(0..).collect::<FxHashMap<_, _>>());
            *end = places.get(literal).map(|&place| End::Kept { place, is_mirrored: false });
        }
    }
    let (mut matcher, mut choices) = (Matcher::default(), Vec::new());
    while let Some(choice) = most_constrained(general, ends, clause, &mut matcher) {
        choices.push(choice);
        loop {
            let choice = choices.last_mut().filter(|_| matcher.matches < MAX_MATCHES)?;
            matcher.undo(choice.mark);
            let image = choice.images.pop();
            ends[choice.literal] = image.map(|(place, is_mirrored)| End::Kept { place, is_mirrored });
            if let Some((place, is_mirrored)) = image {
                matcher.matches_literal(&general[choice.literal], &clause[place], is_mirrored);
                break;
            }
            choices.pop();
        }
    }
    Some(matcher)
}

fn most_constrained<'a>(
    general: &[Literal],
    ends: &[Option<End>],
    clause: &'a [Literal],
    matcher: &mut Matcher<'a>,
) -> Option<Choice> {
    let mut best: Option<Choice> = None;
    for literal in (0..general.len()).filter(|&literal| ends[literal].is_none()) {
        let choice = Choice { literal, images: matcher.images(&general[literal], clause), mark: matcher.trail.len() };
        if choice.images.len() <= 1 {
            return Some(choice);
        }
        if best.as_ref().is_none_or(|best| choice.images.len() < best.images.len()) {
            best = Some(choice);
        }
    }
    best
}

pub fn subsumes(general: &[Literal], clause: &[Literal]) -> bool {
    cover(general, &mut vec![None; general.len()], clause).is_some()
}
