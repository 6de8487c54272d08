//! Ranks and weights for the symbols, from how the input uses them.

use crate::search::Strategy;
use crate::search::strategy::{Precedence, SymbolWeights};
use crate::search::superposition::signature::Usage;
use crate::term::mix;

/// A higher rank is greater. Names for the goal's subterms are least, so that those subterms rewrite to them.
pub fn ranks(usages: &[Usage], strategy: &Strategy) -> Vec<u32> {
    let key = |&index: &usize| {
        let Usage { arity, occurrences, is_in_goal, is_name, .. } = usages[index];
        let (arity, rarity, age) = (arity as i64, -(occurrences as i64), index as i64);
        let key = match strategy.precedence {
            Precedence::Rarity => (rarity, arity),
            Precedence::Frequency => (-rarity, arity),
            Precedence::Arity => (arity, rarity),
            Precedence::ReverseArity => (-arity, rarity),
            Precedence::UnaryFirst => (if arity == 1 { i64::MAX } else { arity }, rarity),
            Precedence::ConstantsLast => (arity.min(1), rarity),
            Precedence::GoalFirst => (i64::from(is_in_goal), rarity),
            Precedence::GoalLast => (i64::from(!is_in_goal), rarity),
            Precedence::Newest => (age, 0),
            Precedence::Oldest => (-age, 0),
        };
        let tie = if strategy.shuffle == 0 { 0 } else { mix(mix(strategy.shuffle, index as u64), 0) };
        (!is_name, key, tie)
    };
    let mut ascending: Vec<usize> = (0..usages.len()).collect();
    ascending.sort_by_cached_key(key);
    let mut ranks = vec![0; usages.len()];
    for (rank, index) in (0..).zip(ascending) {
        ranks[index] = rank;
    }
    ranks
}

/// A weightless symbol must be the greatest, so its rank is raised.
pub fn weights(usages: &[Usage], ranks: &mut [u32], strategy: &Strategy) -> Vec<u32> {
    let mut counts: Vec<usize> = usages.iter().map(|usage| usage.occurrences).collect();
    counts.sort_unstable();
    counts.dedup();
    let weight = |usage: &Usage| match strategy.symbol_weights {
        _ if usage.is_name => 1,
        SymbolWeights::Uniform | SymbolWeights::FreeUnary => 1,
        SymbolWeights::Arity => 1 + usage.arity,
        SymbolWeights::Rarity => counts.len() - counts.partition_point(|&count| count < usage.occurrences),
        SymbolWeights::Frequency => counts.partition_point(|&count| count <= usage.occurrences),
    };
    let mut weights: Vec<u32> = usages.iter().map(|usage| weight(usage) as u32).collect();
    let unary = (0..usages.len())
        .filter(|&index| matches!(usages[index], Usage { arity: 1, is_predicate: false, occurrences: 1.., .. }));
    if strategy.symbol_weights == SymbolWeights::FreeUnary
        && let Some(greatest) = unary.max_by_key(|&index| ranks[index])
    {
        weights[greatest] = 0;
        ranks[greatest] = usages.len() as u32;
    }
    weights
}
