//! Finds the contexts that recur in the proofs of light lemmas.
//!
//! A context is two steps, one on top of the other. One of them may be a schema already, so contexts grow. The
//! dearest of their leaves is a hole, and the others stay; or only the cheapest stays, beside two holes.

use super::Piece;
use crate::problem::ClauseId;
use crate::search::board::Shared;
use crate::search::{Board, LemmaId, Store};
use rustc_hash::{FxHashMap, FxHashSet};

/// The lightest of the new lemmas, whose proofs are read.
const SAMPLE: usize = 20;
/// A context that fewer steps have is no habit.
const LEAST_USES: u32 = 12;
const MAX_LEAVES: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Place {
    Step(ClauseId),
    Lemma(LemmaId),
    Hole,
}

#[derive(Default)]
pub struct Learner {
    /// The lemmas from here on are new.
    next: LemmaId,
    read: FxHashSet<LemmaId>,
    uses: FxHashMap<Vec<Place>, u32>,
    taken: FxHashSet<Vec<Place>>,
}

impl Learner {
    pub fn taken(&self) -> usize {
        self.taken.len()
    }

    /// Reads the proofs of the lightest new lemmas, and takes the commonest context that it has not taken yet.
    pub fn learn(&mut self, store: &mut Store, board: &Board) -> Option<Vec<Piece>> {
        let mut pending: Vec<LemmaId> = (self.next..store.ids().end).collect();
        self.next = store.ids().end;
        pending.sort_by_key(|&lemma| store[lemma].weight);
        pending.truncate(SAMPLE);
        while let Some(lemma) = pending.pop() {
            if self.read.insert(lemma) {
                self.count(lemma, store);
                pending.extend(store.premises(lemma));
            }
        }
        let open = self.uses.iter().filter(|&(context, &uses)| uses >= LEAST_USES && !self.taken.contains(context));
        let context = open.max_by_key(|&(context, uses)| (uses, context))?.0.clone();
        let piece = |(number, &place): (usize, &Place)| match place {
            Place::Step(id) => Piece::Step(id),
            Place::Lemma(lemma) => Piece::Proved(Shared {
                node: store.export(lemma, &mut board.dag()),
                theorem: store.theorem(lemma).to_vec(),
            }),
            Place::Hole => Piece::Hole(number),
        };
        let pieces = context.iter().enumerate().map(piece).collect();
        self.taken.insert(context);
        Some(pieces)
    }

    fn count(&mut self, top: LemmaId, store: &Store) {
        let step = |lemma: LemmaId| {
            let leaves = store.premises(lemma).iter().map(|&premise| Place::Lemma(premise));
            std::iter::once(Place::Step(store[lemma].clause)).chain(leaves)
        };
        for (number, &below) in store.premises(top).iter().enumerate() {
            if store.premises(below).is_empty() {
                continue;
            }
            let mut whole: Vec<_> = step(top).collect();
            whole.splice(number + 1..number + 2, step(below));
            let cost =
                |at: usize| if let Place::Lemma(leaf) = whole[at] { Some((store[leaf].tree_size, at)) } else { None };
            let mut leaves: Vec<_> = (0..whole.len()).filter_map(cost).collect();
            leaves.sort_unstable();
            if leaves.len() > MAX_LEAVES {
                continue;
            }
            for &(_, at) in leaves[1..].iter().rev() {
                whole[at] = Place::Hole;
                *self.uses.entry(whole.clone()).or_default() += 1;
            }
        }
    }
}
