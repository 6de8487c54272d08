//! What the searches of one run share: the targets, the proofs found, and the best lemmas.

use super::Valuation;
use super::construct::{Law, laws};
use super::preparations::Preparations;
use crate::error::{Error, ErrorKind};
use crate::problem::{Calculus, ClauseSet, Problem, System};
use crate::proof::horn::{self, DTerm};
use crate::proof::{Dag, NodeId, Proof, Refutation};
use crate::term::{Cell, Flat, Index, Symbol, Term, TermBuf};
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

const OPEN: NodeId = NodeId::MAX;
const MAX_SHARED: usize = 200;
/// If a proof with no more subproofs than this is too large to print, the formulas are to blame and not the search.
const SHORT_PROOF: usize = 200;

/// The proof that ends a run.
#[derive(Clone)]
pub struct Found {
    pub proof: Proof,
    pub strategy: String,
    /// Whether no proof has a smaller compacted size.
    pub is_minimal: bool,
}

/// Why a proof that was found cannot be shown.
pub struct Obstacle {
    pub reason: String,
    /// Whether any other proof is likely to meet it too.
    pub is_final: bool,
}

#[derive(Clone)]
pub struct Shared {
    pub theorem: TermBuf,
    pub node: NodeId,
}

pub struct Board {
    pub system: Arc<System>,
    /// The system's targets, then the laws that constructions need, and then any shortcuts.
    pub targets: Vec<TermBuf>,
    pub laws: Vec<Law>,
    /// Formulas that the user wants preferred, as ground atoms.
    pub hints: Vec<TermBuf>,
    pub preparations: Preparations,
    index: Index,
    /// No larger lemma can unify with a target.
    largest: usize,
    pub largest_law: usize,
    /// For each target, an earlier one that is the same.
    twins: Vec<Option<u32>>,
    proofs: Vec<AtomicU32>,
    dag: Mutex<Dag>,
    lemmas: Mutex<Vec<Shared>>,
    news: AtomicUsize,
    valuation: OnceLock<Option<Valuation>>,
    found: OnceLock<Found>,
    refutation: OnceLock<(Refutation, String)>,
    obstacle: OnceLock<Obstacle>,
    stopped: AtomicBool,
}

/// A search that panics leaves these structures whole, so the others go on with them.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Board {
    pub fn new(system: &Arc<System>, hints: Vec<TermBuf>) -> Self {
        Self::with_shortcuts(system, hints, Vec::new())
    }

    /// A shortcut is an atom from which the caller can reach a goal. So its proof ends the run.
    pub fn with_shortcuts(system: &Arc<System>, hints: Vec<TermBuf>, shortcuts: Vec<TermBuf>) -> Self {
        let (laws, atoms): (Vec<_>, Vec<_>) = laws(system).into_iter().unzip();
        let targets: Vec<TermBuf> = system.targets.iter().cloned().chain(atoms).chain(shortcuts).collect();
        let mut index = Index::default();
        Self {
            twins: (0..).zip(&targets).map(|(number, target)| index.insert(target, number)).collect(),
            proofs: targets.iter().map(|_| AtomicU32::new(OPEN)).collect(),
            largest: targets
                .iter()
                .map(|atom| if atom.is_ground() { atom.len() } else { usize::MAX })
                .max()
                .unwrap_or(0),
            largest_law: targets[system.targets.len()..].iter().map(Vec::len).max().unwrap_or(0),
            system: Arc::clone(system),
            targets,
            laws,
            hints,
            preparations: Preparations::default(),
            index,
            dag: Mutex::default(),
            lemmas: Mutex::default(),
            news: AtomicUsize::new(0),
            valuation: OnceLock::new(),
            found: OnceLock::new(),
            refutation: OnceLock::new(),
            obstacle: OnceLock::new(),
            stopped: AtomicBool::new(false),
        }
    }

    pub fn stop(&self) {
        self.stopped.store(true, SeqCst);
    }

    pub fn is_stopped(&self) -> bool {
        self.stopped.load(SeqCst)
    }

    pub fn found(&self) -> Option<&Found> {
        self.found.get()
    }

    /// A proof that is no D-term, and the name of its strategy.
    pub fn refutation(&self) -> Option<&(Refutation, String)> {
        self.refutation.get()
    }

    pub fn obstacle(&self) -> Option<&Obstacle> {
        self.obstacle.get()
    }

    /// The DAG of all proofs that have left a search.
    pub fn dag(&self) -> MutexGuard<'_, Dag> {
        lock(&self.dag)
    }

    pub fn valuation(&self) -> Option<&Valuation> {
        self.valuation.get_or_init(|| Valuation::find(&self.system)).as_ref()
    }

    pub fn proof(&self, target: usize) -> Option<NodeId> {
        Some(self.proofs[target].load(SeqCst)).filter(|&node| node != OPEN)
    }

    pub fn law(&self, law: Law) -> Option<NodeId> {
        self.proof(self.law_target(law)?)
    }

    pub fn law_target(&self, law: Law) -> Option<usize> {
        Some(self.system.targets.len() + self.laws.iter().position(|&other| other == law)?)
    }

    fn first_shortcut(&self) -> usize {
        self.system.targets.len() + self.laws.len()
    }

    /// The number of a shortcut that has been proved, and its proof.
    pub fn shortcut(&self) -> Option<(usize, NodeId)> {
        (self.first_shortcut()..self.targets.len())
            .enumerate()
            .find_map(|(number, target)| Some((number, self.proof(target)?)))
    }

    /// The laws that have been proved, as lemmas.
    pub fn proved_laws(&self) -> impl Iterator<Item = Shared> {
        (self.system.targets.len()..self.first_shortcut()).filter_map(|target| self.proved_law(target))
    }

    pub fn proved_law(&self, target: usize) -> Option<Shared> {
        let thawed = |cell: Cell| cell.symbol().and_then(Symbol::as_frozen).map_or(cell, Cell::variable);
        Some(Shared { node: self.proof(target)?, theorem: self.targets[target].map_leaves(thawed).normalized() })
    }

    /// The goals' targets that have no proof yet, and the laws too if `with_laws`.
    pub fn open_targets(&self, with_laws: bool) -> impl Iterator<Item = usize> {
        let end = if with_laws { self.first_shortcut() } else { self.system.targets.len() };
        (0..end).filter(|&target| self.proof(target).is_none())
    }

    /// The open targets that may unify with a lemma.
    pub fn targets_near(&self, lemma: &Term, work: &mut u64) -> Vec<usize> {
        let mut near = Vec::new();
        if lemma.len() > self.largest {
            return near;
        }
        self.index.any_unifiable(lemma, work, |last| {
            let all = std::iter::successors(Some(last), |&target| self.twins[target as usize]);
            near.extend(all.map(|target| target as usize).filter(|&target| self.proof(target).is_none()));
            false
        });
        near
    }

    /// Takes the proof of a target, and ends the run if that completes a goal.
    pub fn report(&self, target: usize, node: NodeId, strategy: &str) {
        if self.proofs[target].compare_exchange(OPEN, node, SeqCst, SeqCst).is_err() {
            return;
        }
        if target >= self.first_shortcut() {
            return self.stop();
        }
        self.news.fetch_add(1, SeqCst);
        let goal = self.system.goals.partition_point(|goal| goal.targets.end <= target);
        let Some(targets) = self.system.goals.get(goal).map(|goal| goal.targets.clone()) else {
            return log::debug!("{strategy} has the law {:?}", self.laws[target - self.system.targets.len()]);
        };
        if let Some(roots) = targets.clone().map(|target| self.proof(target)).collect::<Option<Vec<_>>>()
            && !self.finish(goal, &roots, strategy, false)
        {
            targets.for_each(|target| self.proofs[target].store(OPEN, SeqCst));
        }
    }

    /// Ends the run with a proof of a goal, if it passes the checker.
    pub fn finish(&self, goal: usize, roots: &[NodeId], strategy: &str, is_minimal: bool) -> bool {
        let (dag, roots) = self.dag().extract(roots);
        match Proof::new(&self.system, goal, &dag, &roots) {
            Ok(proof) => {
                self.found.get_or_init(|| Found { proof, strategy: strategy.into(), is_minimal });
                self.stop();
                true
            }
            Err(error) => {
                self.drop_proof(&error, strategy, dag.count());
                false
            }
        }
    }

    fn drop_proof(&self, error: &Error, strategy: &str, size: usize) {
        if error.kind() == ErrorKind::BadProof {
            return log::error!("a proof by {strategy} is dropped: {error}");
        }
        let reason = format!("strategy {strategy} has found a proof that is too large to check and print: {error}");
        self.obstacle.get_or_init(|| Obstacle { reason, is_final: size <= SHORT_PROOF });
    }

    /// Ends the run with a derivation of the empty clause from a set, if it passes the checker.
    pub fn refute(&self, derivation: Problem, set: &ClauseSet, strategy: &str) {
        if let Some(proof) = self.as_dterm(&derivation, set) {
            self.found.get_or_init(|| Found { proof, strategy: strategy.into(), is_minimal: false });
            return self.stop();
        }
        // Typed formulas are proved by their rules, or not at all.
        if self.system.problem.letters.is_some() {
            return;
        }
        match Refutation::new(derivation, &self.system.problem) {
            Ok(refutation) => {
                self.refutation.get_or_init(|| (refutation, strategy.into()));
                self.stop();
            }
            Err(error) => self.drop_proof(&error, strategy, usize::MAX),
        }
    }

    /// Over the system's own clauses, or else over the set's.
    fn as_dterm(&self, derivation: &Problem, set: &ClauseSet) -> Option<Proof> {
        let over = |system: &Arc<System>| {
            let DTerm { goal, dag, roots } = horn::unfold(system, &derivation.steps)?;
            Proof::new(system, goal, &dag, &roots).inspect_err(|error| log::info!("no D-term: {error}")).ok()
        };
        if !set.is_horn {
            return None;
        }
        over(&self.system).or_else(|| {
            let is_other = set.clauses != self.system.sources;
            is_other.then(|| over(&Arc::new(System::of_clauses(set.problem.clone(), &set.clauses))))?
        })
    }

    /// A number that grows whenever a target is proved.
    pub fn news(&self) -> usize {
        self.news.load(SeqCst)
    }

    /// The smallest shared lemmas.
    pub fn best_lemmas(&self, count: usize) -> Vec<Shared> {
        lock(&self.lemmas).iter().take(count).cloned().collect()
    }

    /// The formulas of the axioms and of the smallest shared lemmas, with their proofs.
    pub fn formulas(&self, calculus: &Calculus, lemmas: usize) -> Vec<(TermBuf, NodeId)> {
        let axioms = self
            .system
            .axioms()
            .map(|(id, axiom)| Shared { theorem: axiom.cells.clone(), node: self.dag().add(id, &[]) });
        let formula = |shared: Shared| Some((calculus.formula(&shared.theorem)?.to_vec(), shared.node));
        axioms.chain(self.best_lemmas(lemmas)).filter_map(formula).collect()
    }

    /// A number that changes when the seeds for a search do.
    pub fn seeds_fingerprint(&self, count: usize) -> u64 {
        let news = if count > 0 { self.news() as u64 } else { 0 };
        lock(&self.lemmas).iter().take(count).fold(news, |all, shared| all ^ shared.theorem.fingerprint())
    }

    /// Shares a lemma if it is small and says something new. Only then is `prove` called.
    pub fn offer(&self, theorem: TermBuf, prove: impl FnOnce() -> NodeId) {
        let mut lemmas = lock(&self.lemmas);
        let place = lemmas.partition_point(|shared| shared.theorem.len() <= theorem.len());
        if place < MAX_SHARED && !lemmas[..place].iter().any(|shared| self.makes_idle(&shared.theorem, &theorem)) {
            lemmas.retain(|shared| !self.makes_idle(&theorem, &shared.theorem));
            let place = lemmas.partition_point(|shared| shared.theorem.len() <= theorem.len());
            lemmas.insert(place, Shared { theorem, node: prove() });
            lemmas.truncate(MAX_SHARED);
        }
    }

    /// Whether `other` is an instance of a lemma, or ends in one.
    fn makes_idle(&self, lemma: &Term, other: &Term) -> bool {
        let formulas = self.system.calculus.as_ref().and_then(|c| Some((c, c.formula(lemma)?, c.formula(other)?)));
        let Some((calculus, lemma, other)) = formulas else { return lemma.subsumes(other) };
        std::iter::successors(Some(other), |formula| Some(calculus.split(formula)?.1)).any(|end| lemma.subsumes(end))
    }
}
