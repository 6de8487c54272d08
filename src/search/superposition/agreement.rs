//! Random settings against each other and against the model finder, on random problems. A wrong saturation would show
//! as a disagreement, and a step that the checker refuses as a search that ends without an answer.

use crate::problem::tests::random_formula;
use crate::problem::{Problem, System};
use crate::search::{Board, Progress, Strategy, Ticks, start};
use fastrand::Rng;
use std::sync::Arc;

const WORK: Ticks = 60_000;
const SETTINGS: [(&str, &[&str]); 17] = [
    ("ordering", &["'kbo'", "'lpo'"]),
    ("precedence", &["'rarity'", "'frequency'", "'unary-first'", "'newest'", "'goal-first'"]),
    ("symbol_weights", &["'uniform'", "'arity'", "'rarity'", "'free-unary'"]),
    ("select", &["'none'", "'negative'", "'maximal'", "'unless-horn'", "'unless-unique'", "'best'", "'any'"]),
    ("prefer", &["'largest'", "'smallest'", "'ground'", "'fewest-partners'"]),
    ("resolution", &["'binary'", "'binary'", "'hyper'", "'unit-resulting'"]),
    ("splitting", &["'none'", "'lazy'", "'eager'"]),
    ("naming", &["0", "1", "8"]),
    ("tolerance", &["0", "0", "1"]),
    ("reweigh", &["0", "3"]),
    ("predicates_first", &["true", "false"]),
    ("eager_subsumption", &["true", "false"]),
    ("goal_names", &["true", "false"]),
    ("unfold", &["true", "false"]),
    ("miniscope", &["true", "false"]),
    ("ground_joining", &["true", "false"]),
    ("connectedness", &["true", "false"]),
];

fn random_strategy(rng: &mut Rng) -> Strategy {
    let keys: String =
        SETTINGS.iter().map(|(key, values)| format!("{key} = {}\n", values[rng.usize(..values.len())])).collect();
    toml::from_str(&format!("search = 'superposition'\n{keys}")).unwrap()
}

fn random_term(rng: &mut Rng, depth: u32) -> String {
    match rng.u32(if depth == 0 { 0..5 } else { 0..8 }) {
        leaf @ 0..5 => ["X", "Y", "a", "b", "c"][leaf as usize].into(),
        5 | 6 => format!("f({})", random_term(rng, depth - 1)),
        _ => format!("g({},{})", random_term(rng, depth - 1), random_term(rng, depth - 1)),
    }
}

fn random_clauses(rng: &mut Rng) -> String {
    let (equations, is_horn) = (rng.u32(..5), rng.u32(..3) == 0);
    let clause = |rng: &mut Rng| {
        let length = [1, 1, 2, 2, 2, 3][rng.usize(..6)];
        let literal = |number| {
            let sign = if rng.bool() && !(is_horn && number > 0) { "" } else { "~" };
            let (left, right) = (random_term(rng, 2), random_term(rng, 2));
            let atom = [format!("p({left})"), format!("q({left},{right})"), format!("{left} = {right}")];
            format!("{sign}({})", atom[if rng.u32(..4) < equations { 2 } else { rng.usize(..2) }])
        };
        (0..length).map(literal).collect::<Vec<_>>()
    };
    let mut text = String::new();
    for number in 0..rng.u32(4..12) {
        let role = if number == 0 { "negated_conjecture" } else { "axiom" };
        text += &format!("cnf(c,{role},{}).\n", clause(rng).join(" | "));
    }
    text
}

/// Whether the problem is satisfiable, if the strategy can tell.
fn verdict(system: &Arc<System>, strategy: &Strategy) -> Result<Option<bool>, &'static str> {
    let board = Board::new(system, Vec::new());
    let mut search = start(strategy, &board);
    while search.work() < WORK {
        match search.step() {
            Progress::Working => {}
            Progress::Satisfiable(_) => return Ok(Some(true)),
            Progress::Model(_) => return Ok(Some(true)),
            Progress::Failed => return Err("the model is wrong"),
            Progress::Finished if board.found().is_some() => return Ok(Some(false)),
            Progress::Finished if board.refutation().is_some() && system.is_horn && system.equality.is_empty() => {
                return Err("the proof is no D-term");
            }
            Progress::Finished if board.refutation().is_some() => return Ok(Some(false)),
            Progress::Finished if strategy.name != "models" => return Err("the proof is refused"),
            _ => break,
        }
    }
    Ok(None)
}

#[test]
fn all_settings_agree() {
    let count = std::env::var("PONENS_RANDOM_PROBLEMS").map_or(300, |count| count.parse().unwrap());
    let (mut rng, mut verdicts) = (Rng::with_seed(count), [0; 2]);
    let models: Strategy = toml::from_str("name = 'models'\nsearch = 'models'").unwrap();
    for number in 0..count {
        let formulas =
            ["axiom", "axiom", "conjecture"].map(|role| format!("fof(a,{role},{}).\n", random_formula(&mut rng, 4, 0)));
        let definition = format!("fof(d,axiom,![X0]: (r(X0) <=> {})).", random_formula(&mut rng, 1, 1));
        let text = if number % 3 == 0 { formulas.concat() + &definition } else { random_clauses(&mut rng) };
        let (system, mut known) = (Arc::new(System::new(Problem::from_tptp(&text).unwrap())), None);
        for strategy in [(); 4].map(|()| random_strategy(&mut rng)).iter().chain([&models]) {
            let found = verdict(&system, strategy).unwrap_or_else(|fault| panic!("{fault}:\n{text}\n{strategy:?}"));
            assert!(found.is_none() || known.is_none() || found == known, "{text}\n{strategy:?}");
            known = known.or(found);
        }
        known.into_iter().for_each(|is_satisfiable| verdicts[usize::from(is_satisfiable)] += 1);
    }
    assert!(verdicts.iter().all(|&settled| settled > count / 5), "{verdicts:?}");
}
