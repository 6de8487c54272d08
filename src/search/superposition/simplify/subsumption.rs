//! Subsumption and subsumption resolution between clauses of several literals.
//!
//! One search finds both. It maps the subsumer's literals to different literals of the other clause, and at most one
//! of them to a literal of the opposite sign, which is then resolved away.

use crate::problem::Inference;
use crate::search::Ticks;
use crate::search::superposition::active::{Active, ClauseId};
use crate::search::superposition::clause::{ATOM, LEFT, Signed, literals, mirror, remove_literal};
use crate::search::superposition::derivation::Draft;
use crate::search::superposition::index::Walk;
use crate::search::superposition::infer::State;
use crate::search::superposition::substitution::Matcher;
use crate::term::{Flat, Symbol, Term, TermBuf, mix};

/// The problem is NP-complete, so a search gives up after so many matches.
const MAX_MATCHES: Ticks = 2_000;

/// Features that no instance of a clause loses.
#[derive(Clone, Copy)]
pub struct Summary {
    /// A bit for each symbol, and for each symbol with the symbol that follows it.
    symbols: u64,
    /// A bit for each predicate with its sign.
    literals: u32,
    count: u16,
    cells: u16,
}

impl Summary {
    pub fn of(clause: &Term) -> Self {
        let bit = |number: u64, width: u32| 1 << (mix(0, number) >> (u64::BITS - width.ilog2()));
        let mut summary = Self { symbols: 0, literals: 0, count: 0, cells: clause.len().min(u16::MAX.into()) as u16 };
        for literal in clause.terms() {
            summary.count = summary.count.saturating_add(1);
            summary.literals |=
                bit(2 * literal[ATOM].code() as u64 + u64::from(literal.is_positive()), u32::BITS) as u32;
            for (at, cell) in literal.iter().enumerate().skip(ATOM).filter(|(_, cell)| !cell.is_variable()) {
                summary.symbols |= bit(cell.code() as u64 + 1, u64::BITS);
                if cell.span() > 1 && !literal[at + 1].is_variable() && cell.symbol() != Some(Symbol::EQUAL) {
                    summary.symbols |= bit(mix(cell.code() as u64, literal[at + 1].code() as u64), u64::BITS);
                }
            }
        }
        summary
    }

    #[inline]
    pub fn may_simplify(&self, other: &Self) -> bool {
        let missing = self.literals & !other.literals;
        self.symbols & !other.symbols == 0
            && self.count <= other.count
            && self.cells <= other.cells
            && missing & missing.wrapping_sub(1) == 0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    Subsumes,
    /// The literal that starts here.
    Resolves(usize),
}

/// One way to map one literal.
#[derive(Clone, Copy)]
struct Image {
    start: u32,
    is_mirrored: bool,
    is_opposite: bool,
}

#[derive(Clone, Default)]
pub struct Subsumption {
    pub walk: Walk,
    matcher: Matcher,
    candidates: Vec<ClauseId>,
    atom: TermBuf,
    images: Vec<Image>,
    /// For each literal of the subsumer, its start and the range of its images.
    options: Vec<(usize, usize, usize)>,
    /// The image of each literal so far, and the matcher's mark from before it.
    chosen: Vec<(usize, usize)>,
}

impl Subsumption {
    /// Whether an active clause subsumes the draft. If none does, it loses the literals that are resolved away.
    pub fn forward(&mut self, draft: &mut Draft, state: &mut State) -> bool {
        let (active, mut summary) = (&state.active, Summary::of(&draft.cells));
        let mut candidates = std::mem::take(&mut self.candidates);
        candidates.clear();
        self.walk.work += draft.cells.len() as Ticks / 2;
        for literal in draft.cells.terms() {
            literal.atom().clone_into(&mut self.atom);
            for reading in 0..1 + usize::from(literal.equation().is_some()) {
                if reading > 0 {
                    mirror(&mut self.atom);
                }
                let mut seen = 0;
                for subsumers in &active.indexes.subsumers {
                    subsumers.find(&self.atom, &mut self.walk, |subsumer, _| {
                        seen += 1;
                        if subsumer.summary.may_simplify(&summary) {
                            candidates.push(subsumer.clause);
                        }
                        false
                    });
                }
                self.walk.work += seen / 5;
            }
        }
        candidates.sort_unstable();
        candidates.dedup();
        let mut is_subsumed = false;
        for &candidate in &candidates {
            let subsumer = &active[candidate];
            let Some(effect) = self.effect(subsumer, &draft.cells, &summary) else { continue };
            draft.borrow(&subsumer.splits);
            let Effect::Resolves(start) = effect else {
                is_subsumed = true;
                break;
            };
            remove_literal(&mut draft.cells, start);
            summary = Summary::of(&draft.cells);
            state.derivation.note(draft, Inference::Resolution, Some(subsumer.record));
        }
        self.candidates = candidates;
        is_subsumed
    }

    pub fn effect(&mut self, subsumer: &Active, clause: &Term, summary: &Summary) -> Option<Effect> {
        if subsumer.parts.len() > summary.count.into() || !self.find_images(subsumer, clause) {
            return None;
        }
        self.options.sort_unstable_by_key(|&(start, first, end)| (end - first, start));
        self.chosen.clear();
        let (mut next, give_up) = (self.options[0].1, self.walk.work + 2 * MAX_MATCHES);
        while self.walk.work < give_up {
            let (start, _, end) = self.options[self.chosen.len()];
            if next == end {
                let (image, mark) = self.chosen.pop()?;
                self.matcher.undo(mark);
                next = image + 1;
                continue;
            }
            let (image, mark) = (self.images[next], self.matcher.mark());
            let clashes = |&(other, _): &(usize, usize)| {
                self.images[other].start == image.start || self.images[other].is_opposite && image.is_opposite
            };
            self.walk.work += 2;
            if self.chosen.iter().any(clashes) || !self.matches(subsumer.cells.at(start), clause, image) {
                self.matcher.undo(mark);
                next += 1;
                continue;
            }
            self.chosen.push((next, mark));
            let Some(&(_, first, _)) = self.options.get(self.chosen.len()) else {
                let opposite = self.chosen.iter().map(|&(image, _)| self.images[image]).find(|image| image.is_opposite);
                return Some(opposite.map_or(Effect::Subsumes, |image| Effect::Resolves(image.start as usize)));
            };
            next = first;
        }
        None
    }

    /// Lists what each literal matches by itself. Says false if that already rules out both effects.
    fn find_images(&mut self, subsumer: &Active, clause: &Term) -> bool {
        self.matcher.reset(subsumer.variables);
        self.images.clear();
        self.options.clear();
        self.walk.work += 5;
        let mut only_opposite = 0;
        for (own_start, own) in literals(&subsumer.cells) {
            let (first, readings) = (self.images.len(), 1 + usize::from(own.equation().is_some()));
            for (start, literal) in literals(clause) {
                if literal[ATOM].code() != own[ATOM].code() || literal.len() < own.len() {
                    continue;
                }
                for is_mirrored in [false, true].into_iter().take(readings) {
                    let image =
                        Image { start: start as u32, is_mirrored, is_opposite: literal[0].code() != own[0].code() };
                    self.walk.work += 1;
                    if self.matches(own, clause, image) {
                        self.images.push(image);
                    }
                    self.matcher.undo(0);
                }
            }
            self.walk.work += 1 + clause.len() as Ticks / 32;
            only_opposite += usize::from(self.images[first..].iter().all(|image| image.is_opposite));
            if self.images.len() == first || only_opposite > 1 {
                return false;
            }
            self.options.push((own_start, first, self.images.len()));
        }
        true
    }

    #[inline]
    fn matches(&mut self, literal: &Term, clause: &Term, image: Image) -> bool {
        let left = image.start as usize + LEFT;
        match literal.equation() {
            Some((first, second)) if image.is_mirrored => {
                self.matcher.matches(first, clause, left + clause[left].span())
                    && self.matcher.matches(second, clause, left)
            }
            _ => self.matcher.matches(&literal[LEFT..], clause, left),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::search::superposition::tests::simplifies;

    #[test]
    fn one_substitution_must_serve_all_literals() {
        simplifies(&["p(X) | q(X,Y)"], "p(g(a)) | p(a) | q(a,a)", None);
        simplifies(&["p(X) | q(X,Y)"], "p(g(a)) | q(a,a)", Some("p(g(a)) | q(a,a)"));
        simplifies(&["p(X) | g(X) = a"], "a = g(a) | p(a)", None);
    }

    #[test]
    fn a_clause_does_not_subsume_its_factor() {
        simplifies(&["p(X) | p(Y)"], "p(X) | q(X)", Some("p(X) | q(X)"));
    }

    #[test]
    fn one_opposite_literal_is_resolved_away() {
        simplifies(&["~p(X) | q(X)"], "p(a) | q(a) | r(a)", Some("q(a) | r(a)"));
        simplifies(&["~p(X) | ~q(X)"], "p(a) | q(a)", Some("p(a) | q(a)"));
    }
}
