//! Files as a release wrote them, which every later one must open.

use crate::*;

fn stored(name: &str) -> String {
    format!("{}/tests/stored/de5f61f/{name}", env!("CARGO_MANIFEST_DIR"))
}

#[test]
fn proofs_verify() {
    for (proof, problem) in [("horn.tstp", "horn.p"), ("horn.json", "horn.p"), ("named.tstp", "named.p")] {
        run(&["check", &stored(proof), "--problem", &stored(problem)], "").expect(0, "Verified");
    }
    for proof in ["identity.proof", "identity.json"] {
        run(&["convert", &stored(proof)], "").expect(0, "Cpp = DD211");
    }
}

#[test]
fn the_portfolio_runs_and_its_names_are_known() {
    run(&[&stored("horn.p"), "--schedule", &stored("portfolio.toml"), "-t", "120"], "").expect(0, "Theorem");
    let portfolio = std::fs::read_to_string(stored("portfolio.toml")).unwrap();
    for name in portfolio.lines().filter_map(|line| line.strip_prefix("name = ")) {
        ponens(&format!("- --strategy {}", name.trim_matches('"')), "cnf(a,axiom,$false).").expect(0, "Unsatisfiable");
    }
}

#[test]
fn a_batch_folder_is_reported() {
    run(&["report", &stored("batch")], "").expect(0, "compacted-size      1");
}
