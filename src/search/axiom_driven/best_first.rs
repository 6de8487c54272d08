//! The given-lemma loop: the lightest candidate becomes a lemma and meets its partners.

use super::partners::Subproofs;
use crate::search::goal_driven::{Generator, Yield};
use crate::search::{Forward, Partners};

/// Candidates kept waiting, for each unit of the beam.
const WAITING: usize = 100;

pub struct BestFirst<'a> {
    forward: Forward<'a>,
    subproofs: Subproofs,
    given: usize,
}

impl<'a> BestFirst<'a> {
    pub fn new(forward: Forward<'a>) -> Self {
        Self { forward, subproofs: Subproofs::default(), given: 0 }
    }

    fn adjust_ceilings(&mut self) {
        let forward = &mut self.forward;
        let enough = forward.strategy.beam.saturating_mul(WAITING);
        if forward.pool.count() > enough {
            forward.trim_pool(enough);
        } else if forward.pool.count() < enough / 2 {
            let (weight, size) = forward.ceilings();
            forward.set_ceilings(weight.saturating_add(1), size + 1);
        }
    }
}

impl<'a> Generator<'a> for BestFirst<'a> {
    fn forward(&self) -> &Forward<'a> {
        &self.forward
    }

    fn forward_mut(&mut self) -> &mut Forward<'a> {
        &mut self.forward
    }

    fn generate(&mut self) -> Yield {
        let (beam, levels) = (self.forward.strategy.beam, self.forward.strategy.levels);
        let input = self.forward.inputs.get(self.given).copied();
        let next = input.or_else(|| (self.given / beam < levels).then(|| self.forward.select()).flatten());
        let Some(lemma) = next else { return Yield::Dry };
        self.given += 1;
        self.subproofs.note(&self.forward, lemma);
        let listed = self.subproofs.of(&self.forward, lemma);
        self.forward.combine(lemma, listed.as_deref().map_or(Partners::All, Partners::These), false);
        if self.given.is_multiple_of(32) {
            self.adjust_ceilings();
        }
        if self.given.is_multiple_of(beam) || self.given.is_power_of_two() { Yield::Level } else { Yield::More }
    }
}
