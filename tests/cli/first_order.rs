//! Problems beyond Horn logic, and what TPTP has beyond plain formulas.

use crate::prove::proves;
use crate::*;

const FOUR_CLAUSES: &str = "cnf(a,axiom,p|q). cnf(b,axiom,~p|q). cnf(c,axiom,p|~q). cnf(d,axiom,~p|~q).";
const GROUP: &str = "cnf(a,axiom,m(m(X,Y),Z)=m(X,m(Y,Z))). cnf(e,axiom,m(e,X)=X). cnf(i,axiom,m(i(X),X)=e).";

fn with_settings(settings: &str, problem: &str) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    let schedule = write(folder.path(), "s.toml", &format!("[[strategy]]\nsearch = 'superposition'\n{settings}"));
    run(&["-", "--schedule", &schedule, "-t", "120"], problem)
}

#[test]
fn any_contradiction_is_refuted() {
    for problem in [
        FOUR_CLAUSES,
        "cnf(a,axiom,p(X)|p(Y)). cnf(b,axiom,~p(X)|~p(Y)).",
        "fof(a,axiom,p<=>q). fof(g,conjecture,p<=>q).",
        "fof(g,conjecture,((((p<=>q)<=>r)<=>s)<=>t)<=>(p<=>(q<=>(r<=>(s<=>t))))).",
        "fof(a,axiom,![X]:(X=a|X=b)). fof(g,conjecture,![X]:f(f(f(X)))=f(X)).",
        "fof(g,conjecture,\"tea\"!=\"milk\").",
        "fof(a,axiom,$distinct(a,b,c)). fof(g,conjecture,a!=c).",
        "fof(g,conjecture,$distinct(1,2,3)).",
        "fof(a,axiom-local(x,'y,z'),p). fof(c,conjecture,p).",
    ] {
        proves(problem);
    }
    assert!(!proves("fof(a,assumption,p). fof(c,conjecture,p).").out.contains("assumption"));
}

#[test]
fn names_are_put_in_clause_by_clause() {
    let boxed = |x: &str| format!("![Y]:((r({x},Y)=>(p(Y)|t(Y)))&(r({x},Y)=>(p(Y)<=>t(Y))))");
    let problem = format!("fof(g,conjecture,![X]:(({}|s(X))=>(s(X)|{}))).", boxed("X"), boxed("X"));
    let proof = with_settings("naming = 0", &problem).expect(0, "name_parts").expect(0, "sC0").out;
    ponens("check -", proof).expect(0, "Verified");
}

#[test]
fn a_refutation_converts_but_is_no_d_term() {
    let proof = ponens("-", FOUR_CLAUSES).out;
    let json = ponens("convert - --format json", &proof).expect(0, "derivation").out;
    ponens("check -", json).expect(0, "Verified");
    ponens("convert - --format dot", &proof).expect(0, "digraph");
    ponens("convert - --format svg", &proof).expect(0, "</svg>");
    for command in ["convert - --format meredith", "shorten -", "analyze -"] {
        ponens(command, &proof).expect(2, "needs a D-term");
    }
    ponens("- --minimize tree", FOUR_CLAUSES).expect(0, "not minimized");
}

#[test]
fn a_horn_refutation_is_a_d_term_under_any_settings() {
    let problem = format!(
        "{GROUP} cnf(r,axiom,~p(X)|~p(Y)|p(m(X,i(Y)))). cnf(p,axiom,p(a)). cnf(g,negated_conjecture,~p(m(i(e),i(a))))."
    );
    for settings in
        ["", "goal_names = true", "select = 'none'\nordering = 'lpo'", "resolution = 'hyper'\nunfold = false"]
    {
        let proof = with_settings(settings, &problem).expect(0, "compacted size").out;
        ponens("analyze - -t 0", proof).expect(0, "");
    }
    ponens("--axiom CpCqp,CCpCqrCCpqCpr --goal Cpp --strategy superposition", "").expect(0, "Cpp = DD211");
}

#[test]
fn a_saturation_shows_every_clause() {
    let endless =
        "cnf(a,axiom,~e(X,X)). cnf(b,axiom,e(s(X),z)). cnf(c,axiom,e(s(X),s(Y))|~e(X,Y)). cnf(d,axiom,e(X,Y)|t(X,Y)).";
    with_settings("", endless).expect(0, "Saturation").expect(0, "e(X0,X1) | t(X0,X1)");
    ponens("- --strategy psp", "cnf(a,axiom,p(a)). cnf(b,axiom,~p(X)|q(X)). cnf(g,axiom,~q(b)).")
        .expect(0, "~p(X0) | q(X0)");
    with_settings("symbol_weights = 'free-unary'", &format!("{GROUP} cnf(g,axiom,m(a,b)!=m(b,a))."))
        .expect(0, "Saturation");
}

#[test]
fn an_incomplete_strategy_completes_itself_before_it_claims_anything() {
    let problem = format!("{FOUR_CLAUSES} cnf(g,negated_conjecture,r(a)|r(b)). cnf(h,axiom,~r(c)).");
    for settings in
        ["support = 'goal'\nsplitting = 'none'", "tolerance = 1\nrelevance = 1", "select = 'any'\nsplitting = 'none'"]
    {
        assert_eq!(with_settings(settings, &problem).status(), "Unsatisfiable");
    }
}

#[test]
fn giving_up_has_a_reason() {
    ponens("- --strategy psp", FOUR_CLAUSES).expect(1, "strategy psp has run dry, and is incomplete for this problem");
    with_settings("when = 'unit'", FOUR_CLAUSES).expect(1, "no strategy of the schedule");
    with_settings("work_limit = 1", ENDLESS).expect(1, "has reached its `work_limit`");
}

#[test]
fn a_proof_that_is_too_large_is_reported_once() {
    let rules: String = (0..20).map(|i| format!("cnf(r,axiom,~p{i}(X)|p{}(f(X,X))).", i + 1)).collect();
    let outcome = ponens("- --strategy backward", format!("cnf(a,axiom,p0(a)). {rules} cnf(g,axiom,~p20(X))."));
    assert_eq!((outcome.status(), outcome.out.matches("past the limit of").count(), &*outcome.err), ("GaveUp", 1, ""));
}

#[test]
fn a_huge_theory_is_filtered() {
    let idle: String =
        (0..20_000).map(|i| format!("fof(a{i},axiom,![X]:?[Y]:(k{i}(X)=>(k{}(Y)|X=Y))).\n", i + 1)).collect();
    let problem = format!("{idle}fof(p,axiom,p(a)). fof(q,axiom,![X]:(p(X)=>q(X))). fof(g,conjecture,q(a)).");
    ponens("- -t 120 --threads 1", problem).expect(0, "strategy nearest").expect(0, "compacted size 1,");
}
