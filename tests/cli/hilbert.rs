//! Rules, premises and definitions, through every command.

use crate::systems::ask;
use crate::*;

const NICOD: &str = "(p|(q|r))|((t|(t|t))|((s|q)|((p|s)|(p|s))))";

#[test]
fn typed_formulas_mean_what_users_mean() {
    run(&["--axiom", "A->B", "--goal", "B->A"], "").expect(0, "status Theorem").expect(0, "use --premise");
    run(&["--premise", "A->B", "--goal", "B->A"], "").expect(0, "B -> A is 0 at A = 0, B = 1");

    let modal = format!("--axiom {P2} [](p->q)->([]p->[]q) --goal [](p->p)");
    ponens(&modal, "").expect(0, "respects the rule MP (p -> q, p |- q)").expect(0, "--rule nec");
    ponens(&format!("{modal} --rule nec"), "").expect(0, "CounterSatisfiable").expect(0, "give --rule mp");
    ponens(&format!("{modal} --rule mp --rule nec"), "").expect(0, "LCpp = NDD211");

    let conjunction = format!("--axiom {P2} --goal p&q->p");
    ponens(&conjunction, "").expect(0, "the goal has `&`, which no axiom has");
    ponens(&format!("{conjunction} --define p&q:=~(p->~q)"), "").expect(0, "status Theorem");

    ponens("--axiom CpCqp CCpCqrCCpqCpr ((p->False)->False)->p --goal q", "").expect(0, "CounterSatisfiable");

    ponens(&format!("--axiom {NICOD} --goal p|(p|p)"), "").expect(0, "with --rule nicod as the stroke");
    ponens(&format!("--axiom {NICOD} --goal p|(p|p) --rule nicod"), "").expect(0, "DpDpp = D");
    ponens("--axiom DDpDqrDDtDttDDsqDDpsDps --goal DpDpp", "").expect(0, "DpDpp = D");

    ponens("--goal p->p", "").expect(0, "Cpp = DD211");
    ponens("--axiom rain --goal snow", "").expect(0, "status Theorem");
    ponens("--premise Cat Cat->Dog --goal Dog", "").expect(0, "(Dog) = D54");
    ponens("--premise -p --goal -p", "").expect(0, "4. Np = premise");
}

#[test]
fn necessitation_applies_to_premises_and_says_so() {
    let proof = ask("K", "p |- []p", &[]).expect(0, "rests on a premise").out;
    ponens("check -", proof).expect(0, "rests on a premise");
    assert!(!ask("K", "p |- [](q -> q)", &[]).out.contains("rests on a premise"));
}

#[test]
fn a_kripke_model_shows_its_worlds() {
    let worlds = "world  is at or below  makes true\nw0     w0, w1          -\nw1     w1              A\n";
    ask("intuitionistic", "A | ~A", &[]).expect(0, worlds).expect(0, "A | ~A fails at w0");
    ask("minimal", "False -> p", &[]).expect(0, "CounterSatisfiable").expect(0, "`false`, which no axiom has");
    ask("T", "p -> []p", &["--format", "tstp"]).expect(0, "FiniteModel");
    let json: serde_json::Value = serde_json::from_str(&ask("K", "[]p -> p", &["--format", "json"]).out).unwrap();
    assert_eq!((&json["kripke"]["semantics"], &json["kripke"]["fails_at"]), (&"modal".into(), &0.into()));
    assert_eq!(json["kripke"]["worlds"], serde_json::json!([{ "sees": [], "true": [] }]));
}

/// Proofs with rules of one, two and three premises, with premises, and with definitions.
fn samples() -> Vec<String> {
    let syllogism = ["--rule", "Chain: p -> q, q -> r, r -> s |- p -> s", "--axiom", "p -> p | q"];
    [
        ask("S4", "[](φ' -> implies), φ' |- <>implies", &[]),
        ask("R", "p, q -> r |- p & (q -> r)", &["--notation", "infix"]),
        ask("nicod", "p -> p", &[]),
        ask("principia", "p -> p, q | ~q", &[]),
        ask("classical", "False -> q", &[]),
        run(&[&syllogism[..], &["--premise", "a -> b", "b -> c", "--goal", "a -> c | d"]].concat(), ""),
    ]
    .map(|outcome| outcome.expect(0, "status Theorem").out)
    .into()
}

#[test]
fn any_proof_survives_each_format() {
    let assumptions = |proof: &str| {
        let verdict = ponens("check -", proof).expect(0, "status Verified").out;
        verdict.lines().filter(|line| line.starts_with("% assumed: the rule")).count()
    };
    for proof in samples() {
        for format in ["meredith", "json", "steps"] {
            let converted = ponens(&format!("convert - --format {format}"), &proof).expect(0, "Theorem").out;
            assert_eq!(assumptions(&converted), assumptions(&proof), "{converted}");
        }
        ponens("check -", ponens("convert - --format tstp", &proof).out).expect(0, "status Verified");
        ponens("convert - --format svg", &proof).expect(0, "</svg>");
        ponens("convert - --format latex", &proof).expect(0, "\\end{enumerate}");
        ponens("analyze - -t 0", &proof).expect(0, "total: compacted size");
        ponens("check -", ponens("shorten - --only n,c", &proof).expect(0, "after:").out).expect(0, "status Verified");
        let database = ponens("convert - --format metamath", &proof).expect(0, "goal-1 $p").out;
        verify_with_metamath(&database);
    }
}

#[test]
fn check_holds_a_proof_to_the_question() {
    let proof = ask("T", "p & q |- <>p", &[]).expect(0, "define Kpq").out;
    for (flags, code, expected) in [
        ("--system S4 --premise p&q --goal <>p", 0, "assumed: the premise Kpq"),
        ("--goal <>p", 1, "is none of the given premises"),
        ("--premise p&q --goal <>q", 1, "not one of goal 1"),
        ("--system K", 1, "line 5: CLpp is none of the given axioms"),
        ("--system T --define p&q:=p", 1, "no definition of the given system"),
    ] {
        ponens(&format!("check - {flags}"), &proof).expect(code, expected);
    }
    let smuggled = "rule R: p |- q\n1. CpCqp\n* 2. p = R1\n";
    ponens("check -", smuggled).expect(0, "assumed: the rule p |- q");
    ponens("check - --system classical", smuggled).expect(1, "none of the given rules");
    ponens("check - --axiom CpCqp", smuggled).expect(1, "none of the given rules");
    // A premise's letters are not variables.
    ponens("check -", "1. Cpq = premise\n* 2. Cqp = 1\n").expect(1, "line 2");
    ponens("check -", "1. CpCqp\n2. p = R1\n").expect(2, "no rule has this letter");
    ponens("check - --system K --premise p", "D4N5").expect(1, "FailedVerified");
    ponens("check - --system K --premise p", "DD4N1N5").expect(0, "Verified");
}

#[test]
fn enumeration_names_the_rules() {
    ponens("enumerate --system T --max 1", "").expect(0, "1\tLCLpp\tN5");
    ponens("enumerate --system BCI --premise A,A->B --max 1", "").expect(0, "1\tB\tD54");
}

#[test]
fn stored_proofs_and_systems_stay_readable() {
    let stored = |name: &str| format!("{}/tests/stored/hilbert/{name}", env!("CARGO_MANIFEST_DIR"));
    for proof in ["deontic.proof", "deontic.json", "deontic.steps"] {
        let question = ["--system", &stored("deontic.system"), "--premise", "pay -> leave,[]pay", "--goal", "<>leave"];
        run(&[&["check", &stored(proof)][..], &question].concat(), "").expect(0, "status Verified");
    }
}
