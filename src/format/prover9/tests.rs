//! The proofs have the forms that Prover9 2009-11A and its `prooftrans` print.

use crate::error::{Error, ErrorKind};
use crate::format::read_any;
use crate::problem::notation::Notation;
use crate::proof::Checked;

const RESOLUTION: &str = "\
1 r(a) # label(non_clause) # label(goal).  [goal].
2 -p(x) | -q(x) | r(x).  [assumption].
3 p(a).  [assumption].
4 -q(a) | r(a).  [resolve(2,a,3,a)].
5 q(a).  [assumption].
6 -r(a).  [deny(1)].
7 $F.  [back_unit_del(4),unit_del(a,5),unit_del(b,6)].
";

const EQUATIONAL: &str = "\
1 x'' * y = x * y # label(non_clause) # label(goal).  [goal].
2 x * (y * z) = (x * y) * z.  [assumption].
3 (x * y) * z = x * (y * z).  [copy(2),flip(a)].
4 e * x = x.  [assumption].
5 x' * x = e.  [assumption].
6 c1'' * c2 != c1 * c2.  [deny(1)].
7 x' * (x * y) = y.  [para(5(a,1),3(a,1,1)),rewrite([4(2)]),flip(a)].
8 x'' * y = x * y.  [para(7(a,1),7(a,1,2))].
9 $F.  [back_rewrite(6),rewrite([8(5)]),xx(a)].
";

const DETACHMENT: &str = "\
1 P(x => (y => (z => y))) # label(non_clause) # label(goal).  [goal].
2 -P(x => y) | -P(x) | P(y).  [assumption].
3 P(x => (y => x)).  [assumption].
4 -P(c1 => (c2 => (c3 => c2))).  [deny(1)].
5 P(x => (y => (z => y))).  [hyper(2,a,3,a,b,3,a)].
6 $F.  [resolve(5,a,4,a)].
";

/// The compacted size, if the proof is a D-term.
#[track_caller]
fn size(proof: &str) -> Option<usize> {
    match read_any(proof, "f", &Default::default(), None).unwrap().proof {
        Checked::DTerm(proof) => Some(proof.sizes().compacted),
        Checked::Refutation(_) => None,
    }
}

#[track_caller]
fn assert_refused(proof: &str, kind: ErrorKind, message: &str) {
    let error: Error = read_any(proof, "f", &Default::default(), None).err().expect(proof);
    assert!(error.kind() == kind && error.to_string().contains(message), "{error:?}");
}

fn with_justifications(proof: &str, justifications: &[&str]) -> String {
    let line = |(line, new): (&str, &&str)| format!("{}  [{new}].\n", line.split_once("  [").unwrap().0);
    proof.lines().zip(justifications).map(line).collect()
}

#[test]
fn resolvents_that_are_no_units_unfold_into_detachments() {
    assert_eq!(size(RESOLUTION), Some(1));
    let merged = "1 -p(x) | -p(y) | q(x,y).  [assumption].\n2 -q(x,x).  [assumption].\n3 p(a).  [assumption].\n\
        4 -p(x).  [resolve(2,a,1,c),merge(b)].\n5 $F.  [resolve(4,a,3,a)].\n";
    assert_eq!(size(merged), Some(1));
}

#[test]
fn each_equational_step_is_one_detachment() {
    // The symmetry of 3; paramodulation, rewriting and symmetry in 7; 8; and the rewriting of the goal.
    assert_eq!(size(EQUATIONAL), Some(6));
}

#[test]
fn a_proof_by_cases_stays_a_refutation() {
    let cases = "1 p | q.  [assumption].\n2 -p | q.  [assumption].\n3 p | -q.  [assumption].\n4 -p | -q.  [assumption].\n\
        5 q.  [resolve(1,a,2,a),merge(b)].\n6 p.  [resolve(5,a,3,b)].\n7 $F.  [hyper(4,a,6,a,b,5,a)].\n";
    assert_eq!(size(cases), None);
}

#[test]
fn a_wrong_step_is_named() {
    for (proof, old, new, message) in [
        (RESOLUTION, "4 -q(a) | r(a)", "4 r(a)", "f:4: step 4 is wrong"),
        (RESOLUTION, "unit_del(b,6)", "unit_del(b,1)", "step 7 is wrong: no earlier clause is named 1"),
        (RESOLUTION, "[goal]", "[assumption]", "step 6 is wrong: step 1 is no goal"),
        (RESOLUTION, "[deny(1)]", "[clausify(1)]", "step 6 is wrong: step 1 is no assumption"),
        (EQUATIONAL, "(x * y) = y.", "(x * y) = x.", "f:7: step 7 is wrong"),
        (EQUATIONAL, "c1'' * c2 != c1 * c2", "c1'' * c1 != c1 * c1", "step 6 is wrong: it does not deny step 1"),
        (EQUATIONAL, "c2", "e", "step 6 is wrong: it does not deny step 1"),
        (DETACHMENT, "1 P(x => (y => (z => y)))", "1 P(x)", "step 4 is wrong: it does not deny step 1"),
        (DETACHMENT, "6 $F.  [resolve(5,a,4,a)].\n", "", "the last formula is not $F"),
    ] {
        assert_refused(&proof.replace(old, new), ErrorKind::BadProof, message);
    }
}

#[test]
fn skolem_symbols_are_matched_across_clauses() {
    let proof = "1 (all x exists y (r(x,y) & r(y,x))).  [assumption].\n2 r(x,y) & r(y,z) -> (exists u r(u,z)).  [goal].\n\
        3 r(f1(x),x).  [clausify(1)].\n4 r(c2,c3).  [deny(2)].\n5 -r(x,c3).  [deny(2)].\n6 $F.  [resolve(5,a,3,a)].\n";
    assert_eq!(size(proof), Some(0));
    assert_refused(&proof.replace("f1(x)", "c4"), ErrorKind::BadProof, "step 3 is wrong: it is no clause of step 1");
    assert_refused(&proof.replace("-r(x,c3)", "-r(x,c2)"), ErrorKind::BadProof, "step 5 is wrong");
}

#[test]
fn a_clause_that_cannot_be_compared_with_its_formula_is_an_assumption() {
    let reading = read_any("1 p -> p.  [goal].\n2 $F.  [deny(1)].\n", "f", &Default::default(), None).unwrap();
    assert_eq!(reading.remarks, ["not checked: that the denial of the goal in step 1 gives 2"]);
    assert_eq!(reading.assumptions(Notation::Polish)[1], "assumed: 2, negated_conjecture, $false");
}

#[test]
fn an_expanded_definition_is_an_assumption() {
    let proof =
        "1 q.  [goal].\n2 p.  [expand_def(1,9)].\n3 p.  [assumption].\n4 -p.  [deny(2)].\n5 $F.  [resolve(3,a,4,a)].";
    assert_eq!(
        read_any(proof, "f", &Default::default(), None).unwrap().remarks[0],
        "not checked: that step 2 expands step 1"
    );
}

#[test]
fn variables_and_operators_may_be_declared_or_not() {
    let prolog = DETACHMENT.replace('x', "A").replace("y =", "B =").replace("y)", "B)").replace('z', "C");
    assert_eq!(size(DETACHMENT), Some(1));
    assert_eq!(size(&prolog), Some(1));
    assert_eq!(size(&format!("set(prolog_style_variables).\n{prolog}")), Some(1));
    let chained = DETACHMENT.replace("x => (y => x)", "x => y => x");
    assert_refused(&chained, ErrorKind::Inappropriate, "`=>` is used as no declaration says");
    assert_eq!(size(&format!("op(400,infix_right,[@,\"=>\"]).\n{chained}")), Some(1));
    let renamed = DETACHMENT.replace('|', "OR").replace("-P", "~ P");
    assert_eq!(size(&format!("redeclare(disjunction,OR).\nredeclare(negation,~).\n{renamed}")), Some(1));
    assert_eq!(
        size("1 p([a,\"b. c\":x]).  [assumption].\n2 -p([a,y]).  [assumption].\n3 $F.  [resolve(1,a,2,a)]."),
        Some(0)
    );
}

#[test]
fn the_forms_of_prooftrans_are_read() {
    assert_eq!(size(&with_justifications(RESOLUTION, &["", "", "", "2,3", "", "1", "4,5,6"])), Some(1));
    // The way that is found again needs one symmetry less.
    assert_eq!(size(&with_justifications(EQUATIONAL, &["", "", "2", "", "", "1", "5,3,4", "7,7", "6,8"])), Some(5));
    let expanded = "7A r(a).  [resolve(5,a,4,a)].\n7 $F.  [resolve(6,a,7A,a)].\n";
    assert_eq!(size(&format!("{}{expanded}", RESOLUTION.split_once("7 $F").unwrap().0)), Some(1));

    let clause = |id, literals: &[&str], justification| {
        let literals: String =
            literals.iter().map(|text| format!("<literal><![CDATA[\n{text}\n]]></literal>\n")).collect();
        format!("<clause id=\"{id}\">{literals}<justification jstring=\"[{justification}].\"/></clause>\n")
    };
    let clauses = clause(1, &["-p(x)", "x < a"], "assumption")
        + &clause(2, &["p(b)"], "assumption")
        + &clause(3, &["-(b < a)"], "assumption")
        + &clause(4, &["$F"], "hyper(1,a,2,a),unit_del(a,3)");
    let head = "<?xml version=\"1.0\"?>\n<!DOCTYPE proofs SYSTEM \"proof3.dtd\">\n<proofs number_of_proofs=\"1\">";
    assert_eq!(size(&format!("{head}\n<proof>{clauses}</proof></proofs>")), Some(1));

    let ivy = ";; BEGINNING OF PROOF OBJECT\n(\n(1 (input) (or (not (p v0)) (= v0 (x))) NIL)\n(2 (input) (p (b)) NIL)\n\
        (3 (input) (not (= (b) (x))) NIL)\n(5 (instantiate 1 ((v0 . (b)))) (or (not (p (b))) (= (b) (x))) NIL)\n\
        (6 (resolve 2 () 5 (1)) (= (b) (x)) NIL)\n(4 (resolve 6 () 3 ()) false NIL)\n)\n";
    assert_eq!(size(ivy), Some(1));
}

#[test]
fn what_is_not_read_is_not_called_wrong() {
    for justification in ["new_symbol(4)", "copy(4),eval(3)", "copy(4),rewrite([5])", "4,5"] {
        let proof = RESOLUTION.replace("back_unit_del(4),unit_del(a,5),unit_del(b,6)", justification);
        assert_refused(&proof, ErrorKind::Inappropriate, "unsupported");
    }
    assert_refused("formulas(hints).\np(x).\nend_of_list.\n", ErrorKind::Inappropriate, "unsupported");
    assert_refused("====== Prover9 ======\n1 p.  [assumption].\n", ErrorKind::Input, "there is no proof");
}

#[test]
fn a_second_proof_is_mentioned() {
    let framed = format!("===== PROOF =====\n{RESOLUTION}===== end of proof =====\n");
    let remarks = read_any(&framed.repeat(2), "f", &Default::default(), None).unwrap().remarks;
    assert_eq!(remarks.last().unwrap(), "only the first of 2 proofs was read");
}
