//! Textbook proofs, as Ponens writes them and as people do.

use crate::systems::ask;
use crate::*;

const HOMEWORK: &str = "\
Proof:
(1) ⊢ A ⇒ [(A ⇒ A) ⇒ A]                               Axiom 1
(2) ⊢ (A ⇒ ((A ⇒ A) ⇒ A)) ⇒ ((A ⇒ (A ⇒ A)) ⇒ (A ⇒ A))  (A2)
3) (A → (A → A)) → (A → A)\tby modus ponens from 1 and 2
4 A -> (A -> A) ax-1 [p = A, q = A]

5. A -> A 3,4 MP
6. ~A v ~A   hyp   % of no use
7. ~~A -> ~A   Def. 6
8. A -> A   M.P. 4, 3
QED
";

#[test]
fn lines_are_in_the_users_letters() {
    let proof = ask("K", "rain -> wet, rain |- []wet", &["--format", "steps"]).out;
    let lines: Vec<_> = proof.lines().filter(|line| !line.starts_with('%')).collect();
    let expected = [
        "system K",
        "1. rain -> wet   Premise",
        "2. rain          Premise",
        "3. wet           MP 1, 2",
        "4. []wet         Nec 3",
    ];
    assert_eq!(lines, expected);
    ask("classical", "B | ~B", &["--format", "steps"]).expect(0, "Def | 5");
    ponens("--axiom CpCqp --goal X->(Y->X) --format steps", "").expect(0, "1. X -> (Y -> X)   Ax1");
    let several = ask("BCK", "CpCqp,Cpp", &["--format", "steps"]).out;
    ponens("check -", several).expect(0, "a valid proof of 2 goals (steps)");
}

#[test]
fn a_tptp_problem_has_steps_too() {
    let problem = bundled("principia-assoc.p");
    let proof = run(&[problem.to_str().unwrap(), "--format", "steps"], "").expect(0, "rule MP: ~p | q, p |- q").out;
    run(&["check", "-", "--problem", problem.to_str().unwrap()], proof).expect(0, "status Verified");
}

#[test]
fn check_reads_what_a_person_types() {
    ponens("check -", HOMEWORK).expect(0, "all 8 lines are right").expect(0, "assumed: the premise");
    ponens("check - --system mendelson", HOMEWORK).expect(0, "status Verified");
    ponens("check -", "1. CpCqp Ax1\n2. CCpCqpCrCpCqp Ax1\n3. CrCpCqp MP 1 2\n").expect(0, "CpCqCrq");
}

#[test]
fn check_names_the_first_wrong_line() {
    for (right, wrong, code, expected) in [
        ("Axiom 1", "Axiom 3", 1, "-:2: line 1: it is no instance of Ax3, but it is one of Ax1"),
        ("4 A -> (A -> A)", "4 A -> (A -> B)", 1, "line 4: it is no instance of Ax1"),
        ("3,4 MP", "2,4 MP", 1, "-:7: line 5: it does not follow from lines 2 and 4 by MP"),
        ("3,4 MP", "3,8 MP", 1, "line 5: there is no line 8 above it"),
        ("3,4 MP", "3,5 MP", 1, "line 5: there is no line 5 above it"),
        ("3,4 MP", "MP 3", 1, "line 5: MP takes 2 lines, and this cites 1"),
        ("3,4 MP", "deduction theorem", 1, "line 5: expected Ax1, Ax2, Ax3, MP, Premise or Def"),
        (" 3,4 MP", "", 1, "found nothing"),
        ("7. ~~A", "7. A", 1, "line 7: the definitions do not make it the same as line 6"),
        ("7. ~~A", "6. ~~A", 1, "line 6: an earlier line has this number"),
        ("5. A -> A", "5. (A -> A", 2, "line 5: formula"),
        ("QED", "and so on", 2, "-:11: expected `NUMBER. FORMULA JUSTIFICATION`"),
    ] {
        // The last line is wrong too, and must not be the one that is named.
        let proof = HOMEWORK.replace(right, wrong).replace("M.P. 4, 3", "M.P. 1, 1");
        ponens("check -", proof).expect(code, expected);
    }
}

#[test]
fn a_proof_cannot_bring_in_what_was_not_given() {
    ponens("check - --goal A->A", HOMEWORK).expect(1, "line 6: it is none of the given premises");
    ponens("check - --premise ~A|~A --goal B", HOMEWORK).expect(1, "every line is right, but none is goal 1");
    let cheat = "axiom Ax1: p\n1. q Ax1\n";
    ponens("check -", cheat).expect(0, "assumed: the axiom p");
    ponens("check - --system classical", cheat).expect(1, "line 1: it is no instance of Ax1");
    ponens("check - --goal q", "premise q\n1. q Premise\n").expect(1, "none of the given premises");
}

#[test]
fn latex_keeps_names_as_text() {
    let latex = ask("T", r"[]it_rains, it_rains -> \phi_{12} |- \phi_{12}", &["--format", "latex"]);
    latex.expect(0, r"$\Box \textit{it\_rains} \to \textit{it\_rains}$").expect(0, r"\item[5.] $\phi_{12}$");
    ask("T", "p -> []p", &["--format", "latex"]).expect(0, r"\begin{tabular}");
}
