//! All theorems by tree size but those that an earlier one subsumes, for one rule with two premises.
//!
//! A theorem is kept only as packed text in a trie, with the numbers of its premises. Each pair of premises has a
//! cheaper one, and those are few. So they stay ready for the detacher, and the dearer ones stream past them in parallel.

use crate::problem::{ClauseId, System};
use crate::search::lemmas::{Bench, Overflow, PackedRule, Premise};
use crate::search::{LemmaId, crew};
use crate::term::TermBuf;
use crate::term::packed::{Code, Detached, Forms, Graph, MAX_CELLS, Packed, Subsumers, Trie};
use std::ops::Range;

/// The pairs of one task, and the tasks of one step for each thread.
const PAIRS_PER_TASK: usize = 30_000;
const TASKS_PER_STEP: usize = 32;
/// With no more minors than this, trying them is cheaper than asking whether a major is spent.
const FEW_PARTNERS: usize = 12;

/// Some lemmas of one level, which are to meet all those of another.
struct Task {
    dearer: Range<LemmaId>,
    cheaper_level: usize,
    /// Within one level each pair comes up twice.
    as_minors_too: bool,
}

struct Candidate {
    premises: [LemmaId; 2],
    text: Range<usize>,
}

/// Results that no lower level subsumes.
#[derive(Default)]
struct Candidates {
    text: Vec<Code>,
    /// Each with its cells less its variables, which are fewer in a formula than in its proper instances.
    ranked: Vec<(usize, Candidate)>,
}

pub struct Exhaustive {
    rule: PackedRule,
    axioms: Vec<ClauseId>,
    trie: Trie,
    subsumers: Subsumers,
    /// Those of each lemma after the axioms.
    premises: Vec<[LemmaId; 2]>,
    /// Level `n` is `starts[n]..starts[n + 1]`.
    starts: Vec<LemmaId>,
    forms: Forms,
    cheaper: Vec<Vec<Premise>>,
    tasks: Vec<Task>,
    finished_tasks: usize,
    /// Those for the level that is being made, by rank, and their text.
    candidates: Vec<Vec<Candidate>>,
    text: Vec<Code>,
}

impl Exhaustive {
    /// Nothing unless the system has just one rule, with two premises, and its axioms differ and can be packed.
    pub fn new(system: &System) -> Option<Self> {
        let rule = PackedRule::only_rule_of(system)?;
        let (mut trie, mut packed) = (Trie::default(), Packed::default());
        for (_, axiom) in system.axioms() {
            if !rule.alphabet.pack(&axiom.cells, &mut packed) || !trie.insert(packed.codes()) {
                return None;
            }
        }
        Some(Self {
            rule,
            axioms: system.axioms().map(|(id, _)| id).collect(),
            starts: vec![0, trie.count()],
            trie,
            subsumers: Subsumers::default(),
            premises: Vec::new(),
            forms: Forms::default(),
            cheaper: Vec::new(),
            tasks: Vec::new(),
            finished_tasks: 0,
            candidates: Vec::new(),
            text: Vec::new(),
        })
    }

    /// The number of the last complete level.
    pub fn level(&self) -> usize {
        self.starts.len() - 2
    }

    pub fn lemmas_of(&self, level: usize) -> Range<LemmaId> {
        self.starts[level]..self.starts[level + 1]
    }

    pub fn theorem(&self, lemma: LemmaId) -> TermBuf {
        let mut theorem = Vec::new();
        Bench::with(|Bench { packed, .. }| {
            packed.set(self.trie.term(lemma));
            self.rule.alphabet.unpack(packed, &mut theorem);
        });
        theorem
    }

    /// The axiom or rule that gives a lemma, and from what.
    pub fn last_step(&self, lemma: LemmaId) -> (ClauseId, &[LemmaId]) {
        match (lemma as usize).checked_sub(self.axioms.len()) {
            Some(derived) => (self.rule.id, &self.premises[derived]),
            None => (self.axioms[lemma as usize], &[]),
        }
    }

    /// The part of the next level's pairs that has been tried.
    pub fn progress(&self) -> f64 {
        self.finished_tasks as f64 / self.tasks.len().max(1) as f64
    }

    /// Works for a moment. Says whether a level was closed.
    pub fn advance(&mut self) -> Result<bool, Overflow> {
        if self.finished_tasks == 0 {
            self.plan()?;
        }
        let tasks = &self.tasks[self.finished_tasks..];
        if tasks.is_empty() {
            self.close_level();
            return Ok(true);
        }
        let tasks = &tasks[..tasks.len().min(TASKS_PER_STEP * crew::size())];
        let results = crew::map(tasks, |task| Bench::with(|bench| self.run(task, bench)));
        self.finished_tasks += results.len();
        for result in results {
            let (Candidates { text, ranked }, offset) = (result?, self.text.len());
            self.text.extend(text);
            for (rank, Candidate { premises, text }) in ranked {
                self.candidates.resize_with(self.candidates.len().max(rank + 1), Vec::new);
                self.candidates[rank].push(Candidate { premises, text: offset + text.start..offset + text.end });
            }
        }
        Ok(false)
    }

    fn plan(&mut self) -> Result<(), Overflow> {
        let (total, mut forms) = (self.level(), Forms::default());
        (self.cheaper, self.tasks) = (Vec::new(), Vec::new());
        for cheaper_level in 0..=total / 2 {
            let ready = |lemma| Bench::with(|bench| self.premise(lemma, usize::MAX, &mut forms, bench));
            let cheaper = self.lemmas_of(cheaper_level).map(ready).collect::<Result<Vec<_>, _>>()?;
            let (dearer, length) = (self.lemmas_of(total - cheaper_level), PAIRS_PER_TASK.div_ceil(cheaper.len() + 1));
            self.tasks.extend(dearer.clone().step_by(length).map(|first| Task {
                dearer: first..dearer.end.min(first + length as LemmaId),
                cheaper_level,
                as_minors_too: 2 * cheaper_level < total,
            }));
            self.cheaper.push(cheaper);
        }
        self.forms = forms;
        Ok(())
    }

    fn premise(
        &self,
        lemma: LemmaId,
        partners: usize,
        forms: &mut Forms,
        bench: &mut Bench,
    ) -> Result<Premise, Overflow> {
        bench.packed.set(self.trie.term(lemma));
        self.rule.premise((partners > FEW_PARTNERS).then_some(&self.trie), forms, bench)
    }

    fn run(&self, task: &Task, bench: &mut Bench) -> Result<Candidates, Overflow> {
        let (mut found, mut forms) = (Candidates::default(), Forms::default());
        let partners = || self.lemmas_of(task.cheaper_level).zip(&self.cheaper[task.cheaper_level]);
        // For each cheaper lemma, as minor and as major, what has subsumed its last result.
        let mut guesses = vec![[0; 2]; partners().len()];
        for lemma in task.dearer.clone() {
            forms.clear();
            let (dearer, mut own_guess) = (self.premise(lemma, guesses.len(), &mut forms, bench)?, 0);
            if let Some(major) = &dearer.major {
                for ((other, Premise { minor, .. }), [guess, _]) in partners().zip(&mut guesses) {
                    if detach(forms.graph(major), self.forms.graph(minor), bench)? {
                        self.sift([lemma, other], [&mut own_guess, guess], bench, &mut found);
                    }
                }
            }
            for ((other, cheaper), [_, guess]) in partners().zip(&mut guesses).filter(|_| task.as_minors_too) {
                if let Some(major) = &cheaper.major
                    && detach(self.forms.graph(major), forms.graph(&dearer.minor), bench)?
                {
                    self.sift([other, lemma], [guess, &mut own_guess], bench, &mut found);
                }
            }
        }
        Ok(found)
    }

    /// Makes a candidate of the result on the bench, or else a guess of the lemma that subsumes it.
    fn sift(&self, premises: [LemmaId; 2], guesses: [&mut LemmaId; 2], bench: &mut Bench, found: &mut Candidates) {
        let Bench { detacher, matcher, .. } = bench;
        let (fingerprint, tried) = (detacher.conclusion.fingerprint(), [*guesses[0], *guesses[1]]);
        if let Some(subsumer) = self.subsumers.find(&self.trie, detacher.result(), fingerprint, tried, matcher) {
            guesses.into_iter().for_each(|guess| *guess = subsumer);
        } else if detacher.is_acyclic() {
            let (start, codes) = (found.text.len(), detacher.conclusion.codes());
            found.text.extend_from_slice(codes);
            let rank = codes.len() - detacher.conclusion.variables as usize;
            found.ranked.push((rank, Candidate { premises, text: start..found.text.len() }));
        }
    }

    /// Within a rank, a formula subsumes only itself. So all of them can be looked up at once.
    fn close_level(&mut self) {
        let (text, mut level) = (std::mem::take(&mut self.text), Trie::default());
        let codes = |candidate: &Candidate| &text[candidate.text.clone()];
        for mut rank in std::mem::take(&mut self.candidates) {
            // Neighbours in this order visit the same nodes of the trie.
            rank.sort_unstable_by_key(|candidate| (codes(candidate), candidate.premises));
            rank.dedup_by_key(|candidate| codes(candidate));
            let mut are_new = crew::map(&rank, |candidate| {
                Bench::with(|Bench { matcher, packed, .. }| {
                    packed.set(codes(candidate));
                    !level.subsumes(packed, 0, matcher)
                })
            })
            .into_iter();
            rank.retain(|_| are_new.next() == Some(true));
            crew::join(
                || rank.iter().for_each(|candidate| _ = level.insert(codes(candidate))),
                || {
                    let mut ordered: Vec<_> = rank.iter().collect();
                    ordered.sort_unstable_by_key(|candidate| candidate.premises);
                    for candidate in ordered {
                        self.trie.insert(codes(candidate));
                        self.premises.push(candidate.premises);
                    }
                },
            );
        }
        self.starts.push(self.trie.count());
        self.subsumers.make_room(&self.trie);
        self.finished_tasks = 0;
    }
}

/// Says whether there is a result.
fn detach(major: Graph, minor: Graph, bench: &mut Bench) -> Result<bool, Overflow> {
    match bench.detacher.detach(major, minor, MAX_CELLS) {
        Detached::TooLarge if bench.detacher.unifies(major, minor) => Err(Overflow),
        detached => Ok(detached == Detached::Result),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::Problem;
    use crate::search::{Board, Forward, Levels, Order, Strategy};
    use std::sync::Arc;

    fn system(axioms: &[&str]) -> Arc<System> {
        Arc::new(System::new(Problem::from_formulas(axioms, &[""; 0]).unwrap()))
    }

    #[test]
    fn it_gives_the_lemmas_and_proofs_of_the_general_search() {
        let cases = [(&["CCCpqrCCrpCsp"][..], 15), (&["CpCqp", "CCpCqrCCpqCpr", "CCNpNqCqp"], 6), (&["Cpp"], 3)];
        for (axioms, last) in cases {
            let system = system(axioms);
            let board = Board::new(&system, Vec::new());
            let mut general = Levels::new(Forward::silent(&Strategy::exhaustive(), &board), Order::TreeSize);
            let mut packed = Exhaustive::new(&system).unwrap();
            for _ in 0..last {
                while !general.advance() {}
                crate::threads::with_crew(2, &system, || while !packed.advance().unwrap() {});
            }
            let store = &general.forward.store;
            assert_eq!(packed.lemmas_of(last).end, store.ids().end);
            for lemma in store.ids() {
                assert_eq!(packed.theorem(lemma), store.theorem(lemma));
                assert_eq!(packed.last_step(lemma), (store[lemma].clause, store.premises(lemma)));
            }
        }
    }

    #[test]
    fn a_formula_that_does_not_fit_is_reported() {
        let mut doubling = Exhaustive::new(&system(&["CNpNKpp", "Np"])).unwrap();
        assert!((0..100).all(|_| doubling.advance().is_ok()), "each result is an instance of the second axiom");
        let mut doubling = Exhaustive::new(&system(&["CNpNKpp", "NNp"])).unwrap();
        assert!((0..100).any(|_| doubling.advance().is_err()));
    }
}
