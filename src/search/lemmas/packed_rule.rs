//! A rule with two premises as the packed kernel applies it, and what a thread needs for that.

use crate::problem::{Clause, ClauseId, System};
use crate::term::packed::{Alphabet, Detached, Detacher, Form, Forms, MAX_CELLS, Matcher, Packed, Trie};
use crate::term::{Flat, Term, Unifier, apply};
use std::cell::RefCell;

/// A formula has come up that cannot be packed.
#[derive(Debug)]
pub struct Overflow;

/// A lemma as either premise.
#[derive(Clone, Copy)]
pub struct Premise {
    pub minor: Form,
    /// Nothing if it does not fit the rule, or is spent: a lemma subsumes its consequent, and so all that it can give.
    pub major: Option<Form>,
}

/// The rule is itself a major, whose consequent is the second premise and the conclusion. So detaching a lemma from it
/// gives that lemma as a major.
pub struct PackedRule {
    pub id: ClauseId,
    pub alphabet: Alphabet,
    forms: Forms,
    form: Form,
}

impl PackedRule {
    /// Nothing unless the symbols of all the clauses fit an alphabet.
    pub fn new<'c>(id: ClauseId, rule: &Clause, clauses: impl Iterator<Item = &'c Clause>) -> Option<Self> {
        let alphabet = Alphabet::of(clauses.flat_map(|clause| clause.cells.terms()))?;
        Self::of_atoms(id, alphabet, [rule.premise(0), rule.premise(1), rule.conclusion()])
    }

    /// Nothing unless the system has just one rule, with two premises.
    pub fn only_rule_of(system: &System) -> Option<Self> {
        match system.rules().collect::<Vec<_>>()[..] {
            [(id, rule)] if rule.premises.len() == 2 => Self::new(id, rule, system.own_clauses().map(|(_, it)| it)),
            _ => None,
        }
    }

    pub fn of_atoms(id: ClauseId, mut alphabet: Alphabet, [major, minor, conclusion]: [&Term; 3]) -> Option<Self> {
        let (mut forms, mut packed) = (Forms::default(), Packed::default());
        let pair = apply(alphabet.add_pair()?, [minor, conclusion]);
        if !alphabet.pack(&[major, &pair].concat().normalized(), &mut packed) {
            return None;
        }
        Some(Self { id, alphabet, form: forms.add_major(&packed)?, forms })
    }

    /// Takes the lemma from the bench, and leaves there its antecedent and consequent if it is a major.
    /// Without `lemmas` no major is spent.
    pub fn premise(&self, lemmas: Option<&Trie>, forms: &mut Forms, bench: &mut Bench) -> Result<Premise, Overflow> {
        let Bench { detacher, matcher, packed, .. } = bench;
        let minor = forms.add_minor(packed).ok_or(Overflow)?;
        let (rule, lemma) = (self.forms.graph(&self.form), forms.graph(&minor));
        match detacher.detach(rule, lemma, MAX_CELLS) {
            Detached::TooLarge if detacher.unifies(rule, lemma) => return Err(Overflow),
            Detached::Result if detacher.is_acyclic() => packed.set_to_arguments(detacher.result()),
            _ => return Ok(Premise { minor, major: None }),
        }
        let is_spent = lemmas.is_some_and(|lemmas| lemmas.subsumes(packed, packed.split(), matcher));
        Ok(Premise { minor, major: if is_spent { None } else { Some(forms.add_major(packed).ok_or(Overflow)?) } })
    }
}

/// What one thread works in.
#[derive(Default)]
pub struct Bench {
    pub detacher: Detacher,
    pub matcher: Matcher,
    pub packed: Packed,
    pub unifier: Unifier,
    pub truths: Vec<u64>,
}

thread_local! {
    static BENCH: RefCell<Box<Bench>> = RefCell::default();
}

impl Bench {
    #[inline]
    pub fn with<T>(job: impl FnOnce(&mut Self) -> T) -> T {
        BENCH.with_borrow_mut(|bench| job(bench))
    }
}
