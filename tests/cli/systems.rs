//! The built-in systems, system files, and the textbook exercises.

use crate::*;

/// The answer to `PREMISES |- GOAL`, or to a goal alone.
pub fn ask(system: &str, question: &str, more: &[&str]) -> Outcome {
    let (premises, goal) = question.split_once(" |- ").unwrap_or(("", question));
    let mut arguments = vec!["--system", system, "--goal", goal, "--threads", "1", "-t", "120"];
    if !premises.is_empty() {
        arguments.extend(["--premise", premises]);
    }
    run(&[&arguments, more].concat(), "")
}

#[test]
fn each_system_tells_its_theorems_from_the_rest() {
    let cases: [(&str, &[&str], &[&str]); 18] = [
        ("classical", &["p & q -> p", "False -> p", "True", "p ↑ ~p"], &["p -> p & q", "False"]),
        ("lukasiewicz", &["CpCqp", "CCCpqpp"], &["CCpqCqp"]),
        ("mendelson", &["~~p -> p", "p | ~p"], &["~p"]),
        ("kleene", &["CCpCqrCCpqCpr", "p | ~p", "p & (q | r) -> p & q | p & r"], &["p | q -> p"]),
        ("principia", &["p | ~p", "p & q -> q & p"], &["p | p"]),
        ("meredith", &["CpCqp", "CNNpp"], &["CpNp"]),
        ("nicod", &["p -> p", "p | (p | p)", "p, p -> q |- q"], &["p | p"]),
        ("intuitionistic", &["~p -> (p -> q)", "~~(p | ~p)"], &["p | ~p", "(p -> q) | (q -> p)"]),
        ("minimal", &["~p -> (p -> ~q)", "~~(p | ~p)"], &["~p -> (p -> q)", "p | q, ~p |- q"]),
        ("BCI", &["CpCCpqq", "p, p -> (p -> q) |- q"], &["CpCqp", "CCpCpqCpq"]),
        ("BCK", &["Cpp", "CCCpqrCqr"], &["CCpCpqCpq"]),
        ("R", &["CCpCqrCCpqCpr", "p -> ~~p", "p, p -> q |- q & (r -> r)"], &["CpCqp"]),
        ("many-valued", &["~~p -> p", "p -> p | q"], &["p | ~p", "CCpCpqCpq"]),
        ("equivalential", &["EEpqEqp", "p <-> q, q <-> r |- r <-> p"], &["EpEpp"]),
        ("K", &["[](p -> p)"], &["[]p -> p"]),
        ("T", &["[]p -> <>p"], &["[]p -> [][]p"]),
        ("S4", &["[]p -> [][][]p"], &["p -> []<>p"]),
        ("S5", &["p -> []<>p"], &["p -> []p"]),
    ];
    let listing = ponens("systems", "").out;
    assert!(listing.lines().map(|line| line.split(' ').next().unwrap()).eq(cases.iter().map(|case| case.0)));
    for (system, theorems, others) in cases {
        ponens(&format!("systems {system}"), "").expect(0, "# Source: ");
        for theorem in theorems {
            let proof = ask(system, theorem, &[]).expect(0, "status Theorem").out;
            assert!(!proof.contains("no tautology"), "{proof}");
            run(&["check", "-", "--system", system], proof).expect(0, "Verified");
        }
        others.iter().for_each(|other| _ = ask(system, other, &[]).expect(0, "status CounterSatisfiable"));
    }
}

/// `scripts/textbook.py` runs them all.
#[test]
fn a_sample_of_the_textbook_exercises_is_settled() {
    let exercises = include_str!("../../benches/textbook.tsv").lines().filter(|line| !line.starts_with('#'));
    for exercise in exercises.skip(1).step_by(10) {
        let [system, status, premises, goal] = exercise.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{exercise}")
        };
        assert_eq!(ask(system, &format!("{premises} |- {goal}"), &[]).status(), status, "{exercise}");
    }
}

#[test]
fn a_file_works_as_a_built_in_system_does() {
    let folder = tempfile::tempdir().unwrap();
    let copy = ponens("systems T", "").out.replace('\n', "\r\n");
    let file = write(folder.path(), "copy.system", &format!("\u{feff}{copy}"));
    ask(&file, "[]p -> <>p", &[]).expect(0, "status Theorem");
    ask(&file, "[]p -> [][]p", &[]).expect(0, "KripkeModel");

    let file = write(folder.path(), "kd.system", "system K\naxiom D: []p -> <>p\n");
    ask(&file, "~([]p & []~p)", &[]).expect(0, "status Theorem");
    ask(&file, "[]p -> p", &[]).expect(0, "KripkeModel");

    // Detachment goes without saying, and stays when a rule is added.
    let file = write(folder.path(), "sk.system", "axiom CpCqp\naxiom CCpCqrCCpqCpr\n");
    ask(&file, "LCpp", &["--rule", "nec"]).expect(0, "NDD211");
}

#[test]
fn further_axioms_are_used_in_constructions() {
    for (system, axiom, goal) in [
        ("K", "p -> []<>p", "<>[]p -> p"),
        ("intuitionistic", "(p -> q) | (q -> p)", "~p | ~~p"),
        ("intuitionistic", "p | ~p", "(p -> q) | (q -> p)"),
    ] {
        ask(system, goal, &["--axiom", axiom]).expect(0, "status Theorem");
    }
}

#[test]
fn a_bad_file_is_refused_at_its_line() {
    let folder = tempfile::tempdir().unwrap();
    for (content, expected) in [
        ("axiom Cpp\n\naxoim CpCqp", "bad:3: expected a line that starts with `axiom`"),
        ("# mine\naxiom A: p -> (q", "bad:2: formula `p -> (q`, column 8"),
        ("axiom A: Cpp\naxiom A: CpCqp", "bad:2: there is already an axiom A"),
        ("axiom Cpp\nrule p, q", "bad:2: expected a rule such as"),
        ("axiom Cpp\nrule |- p", "bad:2: a rule has 1 to 8 premises"),
        ("axiom Cpp\ndefine p & p := p", "bad:2: expected one connective on different letters"),
        ("axiom Cpp\ndefine p & q := p | q\ndefine p | q := p & q", "bad:3: the definition is circular"),
        ("system S6", "bad:1: there is no system `S6`; choose from classical"),
        ("% nothing", "bad: there is no axiom and no rule"),
    ] {
        ask(&write(folder.path(), "bad", content), "p", &[]).expect(2, expected);
    }
    assert_eq!(ask("S6", "p", &[]).expect(2, "or give a file").status(), "UsageError");
    ponens("systems S6", "").expect(2, "choose from classical");
}
