//! What must be undone when a split is retracted.

use super::active::ClauseId;
use super::infer::Recipe;
use super::split::{Split, slot};

#[derive(Clone, Default)]
struct Dependents {
    /// The active clauses that rest on the split.
    clauses: Vec<ClauseId>,
    /// The numbers of the recipes that were simplified with its help.
    frozen: Vec<usize>,
}

#[derive(Clone, Default)]
pub struct Branch {
    dependents: Vec<Dependents>,
    /// Nothing for one that has been thawed.
    frozen: Vec<Option<Recipe>>,
}

impl Branch {
    fn of(&mut self, split: Split) -> &mut Dependents {
        if self.dependents.len() <= slot(split) {
            self.dependents.resize_with(slot(split) + 1, Dependents::default);
        }
        &mut self.dependents[slot(split)]
    }

    pub fn note_active(&mut self, clause: ClauseId, splits: &[Split]) {
        splits.iter().for_each(|&split| self.of(split).clauses.push(clause));
    }

    /// Keeps a recipe whose conclusion is redundant only for as long as these splits all hold.
    pub fn freeze(&mut self, recipe: Recipe, splits: &[Split]) {
        if !splits.is_empty() {
            let number = self.frozen.len();
            self.frozen.push(Some(recipe));
            splits.iter().for_each(|&split| self.of(split).frozen.push(number));
        }
    }

    /// Returns the clauses that must go, if they are still there, and hands back the recipes that are needed again.
    pub fn retract(&mut self, split: Split, thawed: &mut Vec<Recipe>) -> Vec<ClauseId> {
        let Dependents { clauses, frozen } = std::mem::take(self.of(split));
        thawed.extend(frozen.into_iter().filter_map(|number| self.frozen[number].take()));
        clauses
    }

    pub fn memory(&self) -> usize {
        self.frozen.capacity() * 2 * size_of::<Recipe>() + self.dependents.capacity() * size_of::<Dependents>()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_recipe_comes_back_once_when_any_of_its_splits_goes() {
        let (mut branch, mut thawed) = (Branch::default(), Vec::new());
        branch.freeze(Recipe::Stored(7), &[2, -3]);
        branch.note_active(5, &[-3]);
        assert!(branch.retract(3, &mut thawed).is_empty() && thawed.is_empty());
        assert_eq!(branch.retract(-3, &mut thawed), [5]);
        branch.retract(2, &mut thawed);
        assert!(matches!(thawed[..], [Recipe::Stored(7)]));
    }
}
