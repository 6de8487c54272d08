//! `check`, `convert` and `shorten` say no more than they know.

use crate::*;

const IDENTITY: &str = "1. CpCqp\n2. CCpCqrCCpqCpr\n* 3. Cpp = DD211\n";
const CHAIN: &str = "cnf(a,axiom,p0(a)). cnf(b,axiom,~p0(X)|p1(X)). cnf(c,axiom,~p1(X)|p2(X)). cnf(g,axiom,~p2(a)).\n";

#[test]
fn a_proof_may_assume_only_the_given_axioms() {
    let smuggled = "1. CpCqp\n2. CCpCqrCCpqCpr\n3. CCppq\n* 4. p = D3DD211\n";
    let check = |axioms: &str, proof: &str| ponens(&format!("check - --axiom {axioms}"), proof);
    check(P2, smuggled).expect(1, "-:3: line 3: CCppq is none of the given axioms");
    check("CCpCqrCCpqCpr,CqCpq", IDENTITY).expect(0, "Verified");
    for format in ["pmgenerator", "json", "tstp"] {
        let converted = ponens(&format!("convert - --format {format}"), smuggled).out;
        check(P2, &converted).expect(1, "CCppq is none of the given axioms");
        check(&format!("{P2},CCppq"), &converted).expect(0, "Verified");
    }
    check("Cpp,EEpqEqp", "1. EEpqEqp\n* 2. EEpqEqp = D11").expect(1, "it detaches from Epq");
    check(P2, &ponens("-", CHAIN).out).expect(2, "use --problem");
}

#[test]
fn what_was_assumed_is_always_said() {
    let axioms =
        "% assumed: the axiom CpCqp\n% assumed: the axiom CCpCqrCCpqCpr\n% assumed: the rule of detachment from Cpq\n";
    ponens("check -", IDENTITY).expect(0, axioms);
    for command in ["check -", "convert -", "shorten - -t 0.1"] {
        ponens(command, "cnf(x,plain,$false,file('satisfiable.p',x)).")
            .expect(0, "% no problem was compared")
            .expect(0, "% assumed: x, plain, $false\n");
    }
    let problem = bundled("identity.p");
    let compared = run(&["check", "-", "--problem", problem.to_str().unwrap()], IDENTITY);
    compared.expect(0, "% assumed: only formulas of the problem identity\n");
}

#[test]
fn annotations_are_checked() {
    let proof = ponens("-", "fof(a,axiom,![X]:?[Y]:r(X,Y)). fof(c,conjecture,?[Y]:r(a,Y)).").out;
    ponens("check -", &proof).expect(0, "% proved: c, conjecture,");
    for (old, new, code, message) in [
        ("status(cth)", "status(thm)", 1, "it says status(thm), but this inference has status(cth)"),
        ("status(esa)", "status(thm)", 1, "it says status(thm), but this inference has status(esa)"),
        ("skolemize(X1,", "skolemize(X0,", 1, "it says skolemize(X0,"),
        ("status(thm)", "status(eqv)", 2, "unsupported"),
        ("(detachment,", "(spm,", 2, "unsupported"),
    ] {
        assert!(proof.contains(old), "{proof}");
        ponens("check -", proof.replace(old, new)).expect(code, message);
    }
}

#[test]
fn any_existential_may_be_skolemized_first() {
    let proof = "fof(a,axiom,(?[X1]:q(X1)) & ?[X0]:p(X0),file('p.p',a)). cnf(b,axiom,~p(X0),file('p.p',b)).
        fof(c,plain,(?[X1]:q(X1)) & p(k),inference(skolemize,[status(esa),skolemize(X0,k)],[a])).
        cnf(d,plain,p(k),inference(clausify,[status(thm)],[c])).
        cnf(e,plain,$false,inference(detachment,[status(thm)],[b,d])).";
    let converted = ponens("convert -", proof).expect(0, "skolemize(X0,k)").out;
    ponens("check -", converted).expect(0, "Verified");
}

#[test]
fn a_refutation_by_superposition_is_checked_and_converted() {
    let cases = "cnf(a,axiom,p|q). cnf(b,axiom,~p|q). cnf(c,axiom,p|~q). cnf(d,axiom,~p|~q).";
    let proof = ponens("- --strategy superposition", cases).out;
    ponens("check -", &proof).expect(0, "a refutation of").expect(0, "% assumed: a, axiom, p | q\n");
    ponens("check -", ponens("convert - --format json", &proof).out).expect(0, "Verified");
    ponens("convert -", &proof).expect(0, "CNFRefutation");
    ponens("shorten -", &proof).expect(2, "needs a D-term");
}

#[test]
fn minimal_means_among_all_goals() {
    // The first goal has the smaller DAG, 3 against 4, and the second the smaller tree, 4 against 7.
    let mut problem = "cnf(p,axiom,p0(a)). cnf(q,axiom,q0(a)). cnf(g,axiom,~p3(X)). cnf(h,axiom,~q4(a)).".to_string();
    for (i, j) in (0..4).zip(1..) {
        problem += &format!("cnf(p{i},axiom,~p{i}(X)|~p{i}(Y)|p{j}(f(X,Y))). cnf(q{i},axiom,~q{i}(X)|q{j}(X)).");
    }
    for strategy in ["compacted-size", "tree-size"] {
        for (measure, sizes) in
            [("tree", "% compacted size 4, tree size 4 "), ("compacted", "% compacted size 3, tree size 7 ")]
        {
            ponens(&format!("- --strategy {strategy} --minimize {measure} -t 60"), &problem)
                .expect(0, sizes)
                .expect(0, "size: minimal\n");
        }
    }
}

#[test]
fn shorten_knows_the_clauses_of_a_problem_only_when_it_is_given() {
    let (folder, proof) = (tempfile::tempdir().unwrap(), ponens("-", CHAIN).out);
    let problem = write(folder.path(), "p.p", &format!("{CHAIN}cnf(short,axiom,~p0(X)|p2(X))."));
    for measure in ["tree", "compacted"] {
        run(&["shorten", "-", "--measure", measure], &proof)
            .expect(0, "after: compacted size 2,")
            .expect(0, "minimal only among the proof's own clauses");
        run(&["shorten", "-", "--measure", measure, "--problem", &problem], &proof)
            .expect(0, "after: compacted size 1,")
            .expect(0, "size: minimal\n");
    }
}

#[test]
fn prover9_is_compared_with_a_problem_or_says_that_it_cannot_be() {
    let folder = tempfile::tempdir().unwrap();
    let proof = "1 f(a) = b.  [assumption].\n2 b != f(a).  [assumption].\n3 $F.  [resolve(1,a,2,a(flip))].\n";
    let check = |problem| run(&["check", "-", "--problem", &write(folder.path(), "p.p", problem)], proof);
    check("cnf(a,axiom,f(a)=b). cnf(b,axiom,b!=f(a)).").expect(0, "only formulas of the problem");
    assert_eq!(
        check("fof(a,axiom,f(a)=b). fof(b,conjecture,b=f(a)).").expect(2, "unsupported").status(),
        "Inappropriate"
    );
}

#[test]
fn pmgenerators_forms_are_read() {
    for (proof, line) in [
        ("C0C1.0 = 1\nCC0C1.2CC0.1C0.2 = 2\n[0] C10.10 = DD211\n", "Cpp = DD211"),
        ("1:C0C1.0\n2:CC0C1.2CC0.1C0.2\nDD211:C0.0\n", "Cpp = DD211"),
        ("CpCqp=1,CCpCqrCCpqCpr=2,[0]CCpqCpp:D21,[1]=D[0]1", "Cpp = DD211"),
        ("CpCqp = 1\nCCpCqrCCpqCpr = 2\n[0] LLCpp = NNDD211\n", "LLCpp = NNDD211"),
    ] {
        for format in ["meredith", "pmgenerator"] {
            let converted = ponens(&format!("convert - --format {format}"), proof).expect(0, line).out;
            ponens("check -", converted).expect(0, "Verified");
        }
    }
    ponens("check - --axiom C0C1.0", "D11:C0C1C2.1\n").expect(0, "% CpCqCrq: ");
    ponens("check - --axiom CpCqp", "D11:C0C1C2.0\n").expect(1, "-:1: line #1: it proves CpCqCrq");
    ponens("check -", "CpCqp = 1\n[0] LCpCqp = N1\n").expect(0, "assumed: the rule of necessitation");
    ponens("check -", "CpCqp = 1\n[0] Lp = N1\n").expect(1, "it proves LCpCqp");
    ponens("check -", "CpJqp = 1\n[0] Cpp = D11\n").expect(2, "unsupported: pmGenerator's connective `J`");
    let other_axioms =
        "pmGenerator -c -n -s CCNppp,Cpp -a SD\n-----\n(P -> P); ! *2.08\n(P -> P); ! Result of proof\n2; ! 1\n";
    ponens("check -", other_axioms).expect(0, "assumed: the axiom CCNppp");
}

#[test]
fn pmgenerator_has_35_axioms_and_numbers_its_later_variables() {
    let axiom = |number: u32| {
        format!("{}CpCqp = {}\n", "N".repeat(number.abs_diff(23) as usize), char::from_digit(number, 36).unwrap())
    };
    let proof = (1..=35).map(axiom).collect::<String>() + "[0] CpCqCrq = Dnn\n";
    ponens("convert - --format pmgenerator", &proof).expect(0, " = z\n").expect(0, "CpCqCrq = Dnn\n");
    let wide = ponens("convert - --format pmgenerator --axiom CpCqp", format!("{}1", "D1".repeat(26)));
    let wide = wide.expect(0, "CmCnCoC<26>C<27><26> = ").out;
    ponens("check -", wide).expect(0, "Verified");
}
