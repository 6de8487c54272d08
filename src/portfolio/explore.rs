//! New strategies for long runs and many cores: crosses of those that were tuned.

use crate::search::{Kind, Strategy, Ticks};
use fastrand::Rng;

/// The least work that a cross gets.
const TRIAL: Ticks = 30_000_000;

pub struct Explorer {
    /// The strategies that fit the problem, and all of the schedule's.
    fitting: Vec<Strategy>,
    all: Vec<Strategy>,
}

impl Explorer {
    pub fn new(fitting: &[Strategy], all: &[Strategy]) -> Self {
        let has_settings = |strategy: &&Strategy| {
            matches!(strategy.search, Kind::Superposition | Kind::Psp | Kind::BestFirst | Kind::TreeSize)
                && !strategy.basis
        };
        let parents = |strategies: &[Strategy]| strategies.iter().filter(has_settings).cloned().collect();
        Self { fitting: parents(fitting), all: parents(all) }
    }

    /// The cross that a slot tries in its `trial`th turn, counted from 1, and the work that it gets.
    pub fn draw(&self, slot: usize, trial: u32) -> (Strategy, Ticks) {
        let mut rng = Rng::with_seed((slot as u64) << u32::BITS | u64::from(trial));
        let fallback = Strategy { search: Kind::Superposition, ..Strategy::default() };
        let mut roll = rng.f64() * self.fitting.iter().map(|strategy| strategy.share).sum::<f64>();
        let first = self.fitting.iter().find(|strategy| {
            roll -= strategy.share;
            roll < 0.0
        });
        let first = first.unwrap_or(&fallback);
        let mates: Vec<_> = self.all.iter().filter(|other| other.search == first.search).collect();
        let mate = rng.choice(mates).unwrap_or(first);
        // Three quarters come from the strategy that is known to suit the problem.
        let cross = first.crossed(mate, &mut rng).crossed(first, &mut rng);
        // Every second trial is twice as long, every fourth four times, and so on, as no one length suits all problems.
        (Strategy { shuffle: rng.u64(1..), work_limit: 0, ..cross }, TRIAL << trial.trailing_zeros())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn crosses_differ_and_repeat() {
        let parents =
            [1, 9].map(|picks| Strategy { search: Kind::Superposition, age_picks: picks, ..Strategy::default() });
        let explorer = Explorer::new(&parents[..1], &parents);
        let drawn = |slot, trial| format!("{:?}", explorer.draw(slot, trial));
        let all: std::collections::BTreeSet<_> =
            (0..64).flat_map(|slot| (1..4).map(move |trial| drawn(slot, trial))).collect();
        assert_eq!(all.len(), 64 * 3);
        assert!(all.contains(&drawn(5, 2)) && all.iter().any(|cross| cross.contains("age_picks: 9")));
    }
}
