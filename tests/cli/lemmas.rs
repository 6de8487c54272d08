//! The keys that steer the D-term searches, and their work on several threads.

use crate::{LUKASIEWICZ, Outcome, P2, SYLL, ponens, run};

/// Runs one strategy, and has `check` replay its proof if it finds one.
fn search(axioms: &str, goal: &str, keys: &str, threads: &str) -> Outcome {
    let arguments = ["--axiom", axioms, "--goal", goal, "--schedule", "-", "--threads", threads, "-t", "120"];
    let outcome = run(&arguments, format!("[[strategy]]\n{}", keys.replace("; ", "\n")));
    if outcome.code == 0 {
        ponens(&format!("check - --axiom {axioms}"), &outcome.out).expect(0, "Verified");
    }
    outcome
}

fn work(outcome: &Outcome) -> u64 {
    let line = outcome.out.lines().find_map(|line| line.strip_prefix("% work: ")).unwrap();
    line.split(' ').next().unwrap().parse().unwrap()
}

#[test]
fn a_level_search_does_the_same_on_any_number_of_threads() {
    for keys in ["beam = 300; crowd_weight = 2; organic = true", "search = 'tree-size'; beam = 200; partners = 1"] {
        let [one, three] = ["1", "3"].map(|threads| {
            let outcome =
                search(LUKASIEWICZ, "CCpCpqCpq", &format!("{keys}; work_limit = 500"), threads).expect(0, "Theorem");
            outcome.out.lines().filter(|line| !line.starts_with("% strategy")).collect::<String>()
        });
        assert_eq!(one, three);
    }
}

#[test]
fn schemas_shorten_a_search_and_are_printed_expanded() {
    let syllogism = "schemas = ['D(D(2, D(1, _)), _)']";
    let [plain, with_schema] = ["", syllogism].map(|schemas| {
        search(P2, SYLL, &format!("search = 'compacted-size'; beam = 1; work_limit = 500; {schemas}"), "1")
            .expect(0, "Theorem")
    });
    assert!(work(&with_schema) * 4 < work(&plain), "{}{}", plain.out, with_schema.out);
    assert!(plain.out.contains("minimal") && !with_schema.out.contains("minimal"));
}

#[test]
fn every_search_takes_every_kind_of_schema() {
    for kind in ["psp", "prime", "tree-size", "height", "best-first", "goal-driven", "compacted-size"] {
        let schemas = "schemas = ['B', 'C', 'S', 'D(D(I, x), x)', 'D(9, _)']; learnt_schemas = 3";
        search(P2, "CNpCpq", &format!("search = '{kind}'; beam = 12; lookahead = 1; {schemas}"), "1")
            .expect(0, "Theorem");
    }
    search(P2, "Cpp", "schemas = ['D(1, _']; banned = ['Cp']", "1").expect(2, "one Polish formula");
    search(P2, "Cpp", "schemas = ['D(1, 1)']", "1").expect(2, "with a hole");
}

#[test]
fn fusion_joins_the_algebra_of_formulas() {
    let axioms = "CCpqCCqrCpr,CCpCqrCqCpr,CpCqp,CCCpqqCCqpp,CCpCqrCKpqr,CCKpqrCpCqr";
    let outcome = ponens(&format!("--axiom {axioms} --goal CKpCpqKqCqp --strategy rewriting -t 120 --threads 1"), "");
    ponens("check -", outcome.expect(0, "Theorem").out).expect(0, "Verified");
}
