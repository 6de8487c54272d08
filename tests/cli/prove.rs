use crate::*;

const DETACHMENT: &str = "cnf(mp,axiom,~t(i(X,Y))|~t(X)|t(Y)).";

/// Proves a problem, and checks the proof against it.
#[track_caller]
pub fn proves(problem: &str) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    let path = write(folder.path(), "it's.p", problem);
    let outcome = run(&[&path, "-t", "120"], "").expect(0, "CNFRefutation");
    run(&["check", "-", "--problem", &path], &outcome.out).expect(0, "Verified");
    outcome
}

#[test]
fn bundled_problems_get_their_status() {
    let slow = ["meredith-syll.p", "many-valued-linearity.p"].map(bundled);
    for path in
        std::fs::read_dir(bundled("")).unwrap().map(|entry| entry.unwrap().path()).filter(|path| !slow.contains(path))
    {
        let outcome = run(&[path.to_str().unwrap(), "-t", "120"], "");
        assert!(
            std::fs::read_to_string(&path).unwrap().contains(&format!("% Status : {}\n", outcome.status())),
            "{path:?}"
        );
    }
}

#[test]
fn psp_finds_the_papers_proof() {
    ponens(&format!("--axiom {LUKASIEWICZ} --goal {SYLL} --strategy psp"), "")
        .expect(0, "compacted size 22, tree size 64");
}

#[test]
fn compacted_size_says_that_it_is_minimal() {
    let outcome = ponens(&format!("--axiom {LUKASIEWICZ} --goal CpCqp --strategy compacted-size"), "");
    outcome.expect(0, "compacted size 6,").expect(0, "minimal");
}

#[test]
fn one_thread_repeats_exactly() {
    let proof = || {
        let outcome = ponens(&format!("--axiom {P2} --goal CCCpqpp CCNpqCNqp --threads 1"), "").expect(0, "Theorem");
        outcome.out.lines().filter(|line| !line.starts_with("% strategy")).collect::<String>()
    };
    assert_eq!(proof(), proof());
}

#[test]
fn horn_problems_of_any_shape_are_proved() {
    proves(
        "cnf(r,axiom,~p(X)|~q(Y)|~s(X,Y)|t(f(X,Y))). cnf(a,axiom,p(a)). cnf(b,axiom,q(b)). cnf(c,axiom,s(X,b)). cnf(g,axiom,~t(f(Z,b))).",
    );
    proves("cnf(a,axiom,e(a,b)). cnf(b,axiom,e(b,c)). cnf(c,axiom,e(c,a)). cnf(g,axiom,~e(X,Y)|~e(Y,Z)|~e(Z,X)).");
    proves(&format!("{DETACHMENT} cnf(d1,axiom,'t'(i(X,i(Y,X)))). cnf(d1,axiom,~(t(i(a,i(b,i(c,b)))))|$false)."));
    proves("cnf(a,axiom,$false).");
}

#[test]
fn transformations_appear_in_the_proof() {
    for (rule, problem) in [
        (
            "skolemize",
            "fof(a,axiom,![X]:?[Y]:r(X,Y)). fof(c,conjecture,![X]:?[Y,Z]:(r(X,Y)&r(Y,Z))). fof(d,conjecture,$true).",
        ),
        ("rewrite", "fof(a,axiom,on). fof(b,axiom,on<=>![X]:p(X)). fof(c,conjecture,p(c))."),
        ("rewrite", "cnf(d,axiom,g(X)=f(X,X)). cnf(a,axiom,p(f(a,a))). cnf(g,axiom,~p(g(a)))."),
        (
            "rewrite",
            "cnf(i,axiom,if(A,A,B,C)=B). cnf(r,axiom,if(p(X),true,p(f(X)),true)=true). cnf(a,axiom,p(a)=true). cnf(g,axiom,p(f(f(a)))!=true).",
        ),
        ("equality_axiom", "cnf(c,axiom,f(X,Y)=f(Y,X)). cnf(a,axiom,p(f(a,b))). cnf(g,axiom,~p(f(b,a)))."),
        ("detachment", "cnf(a,axiom,p(X)|q(X)). cnf(b,axiom,~p(a)). cnf(c,axiom,~q(X))."),
        ("name_parts", "fof(a,axiom,(a&b&c&d&e&f)|(g&h&i&j&k&l)). fof(c,conjecture,a|g)."),
    ] {
        proves(problem).expect(0, rule);
    }
}

#[test]
fn what_does_not_follow_is_not_proved() {
    for (problem, status) in [
        ("cnf(a,axiom,t(i(X,X))). cnf(g,axiom,~t(i(Y,n(Y)))).", "Satisfiable"),
        ("fof(a,axiom,![X]:?[Y]:r(X,Y)). fof(c,conjecture,?[Y]:![X]:r(X,Y)).", "CounterSatisfiable"),
        ("fof(a,axiom,p(sK0)). fof(c,conjecture,![X]:p(X)).", "CounterSatisfiable"),
        ("fof(a,axiom,p). fof(c,conjecture,p). fof(d,conjecture,q).", "CounterSatisfiable"),
        ("cnf(a,axiom,a!=b). cnf(b,axiom,f(f(X))=X). cnf(c,axiom,f(X)!=X).", "Satisfiable"),
    ] {
        assert_eq!(ponens("- -t 120", problem).expect(0, "FiniteModel").status(), status);
    }
}

#[test]
fn only_a_complete_saturation_is_satisfiable() {
    ponens("- --strategy psp", "cnf(a,axiom,p(a)). cnf(b,axiom,~p(X)|q(X)). cnf(g,axiom,~q(b)).")
        .expect(0, "Saturation");
    // Unsatisfiable, but not by unit resolution, nor without equality or distinct objects.
    ponens("- --strategy psp", "cnf(a,axiom,p|q). cnf(b,axiom,~p|q). cnf(c,axiom,p|~q). cnf(d,axiom,~p|~q).")
        .expect(1, "GaveUp");
    ponens("- --strategy psp", "cnf(c,axiom,f(X,Y)=f(Y,X)). cnf(a,axiom,p(f(a,b))). cnf(g,axiom,~p(f(b,a))).")
        .expect(1, "GaveUp");
    ponens("- -t 20", "cnf(a,axiom,\"x\"=\"y\").").expect(0, "Unsatisfiable");
    ponens("- --strategy superposition", "cnf(a,axiom,p(1.0)). cnf(b,axiom,~p(1.00)).").expect(1, "GaveUp");
}

#[test]
fn a_search_that_runs_dry_widens() {
    let folder = tempfile::tempdir().unwrap();
    for settings in
        ["size_limit = 0.2\nbeam = 1", "search = 'goal-driven'\ncache = 0", "search = 'prime'\norganic = true"]
    {
        let schedule = write(folder.path(), "s.toml", &format!("[[strategy]]\n{settings}"));
        run(&["--axiom", LUKASIEWICZ, "--goal", "CpCqp", "--schedule", &schedule, "-t", "120"], "")
            .expect(0, "Theorem");
    }
}

#[test]
fn hints_lead_a_narrow_search() {
    let folder = tempfile::tempdir().unwrap();
    let schedule = write(folder.path(), "s.toml", "[[strategy]]\nbeam = 3");
    let table = ponens("analyze - --format tsv -t 0", crate::workbench::SHORT).out;
    let formulas: Vec<_> = table.lines().skip(1).map(|row| row.split('\t').nth(2).unwrap()).collect();
    let hints = write(folder.path(), "hints", &formulas.join("\n"));
    run(&["--axiom", LUKASIEWICZ, "--goal", SYLL, "--schedule", &schedule, "--hints", &hints, "-t", "120"], "")
        .expect(0, "compacted size 22");
}

#[test]
fn unused_conjuncts_are_left_out_before_skolemization() {
    let problem = "fof(a,axiom,~![X,Y]:(![U]:?[V]:idle(Y,U,V) => ![Z]:(p(X,Z) => ![W]:(spare(W) => q(X))))). \
                   fof(b,axiom,![X,Y]:(p(X,Y) => q(X))).";
    let proof = ponens("-", problem).expect(0, "CNFRefutation").out;
    let skolemized: Vec<_> = proof.lines().filter(|line| line.contains("skolemize")).collect();
    assert_eq!(skolemized.len(), 2, "{proof}");
    assert!(skolemized.iter().all(|line| !line.contains("idle") && !line.contains("spare")));
    ponens("check -", proof.replace("$true", "$false")).expect(1, "normal form");
    ponens("check -", proof).expect(0, "Verified");
}

#[test]
fn quotas_reach_a_short_proof_through_heavy_lemmas() {
    let folder = tempfile::tempdir().unwrap();
    let settings = "[[strategy]]\nsearch = 'tree-size'\nbeam = 300\npartners = 1\nsize_limit = 10";
    let schedule = write(folder.path(), "s.toml", settings);
    run(&["--axiom", "CCpCCNpqrCsCCNtCrtCpt", "--goal", "CpCqp", "--schedule", &schedule, "-t", "120"], "")
        .expect(0, "compacted size 6,");
}

#[test]
fn large_goals_are_constructed() {
    let connectives = format!("{P2},CKpqp,CKpqq,CpCqKpq,CpApq,CqApq,CCprCCqrCApqr,CEpqCpq,CEpqCqp,CCpqCCqpEpq");
    for (axioms, goal) in [
        (P2, "CCCCCpqCNrNsrtCCtpCsp"),
        (&connectives, "EEEpqrEpEqr"),
        (&connectives, "ENKApqArsAKNpNqKNrNs"),
        ("CpCqp,CCpCqrCCpqCpr,CCCpOOp", "CCCCCpqCrOstCCtpCrp"),
        ("ANAppp,ANqApq,ANApqAqp,ANApAqrAqApr,ANANqrANApqApr", "ANANANpqArAstANANspArAtp"),
        ("CCqrCCpqCpr,CCpCqrCqCpr,Cpp", "CCpCqCrCsCtuCtCsCCvrCqCvCpu"),
        ("EEpqEErqEpr", "EEEpEqrEsEtuEEuEpsEErtq"),
    ] {
        ponens(&format!("--axiom {axioms} --goal {goal} --strategy construct -t 120"), "")
            .expect(0, "strategy construct");
    }
}

#[test]
fn rewriting_is_replayed_as_detachments() {
    let axioms = "CpCqp,CCpqCCqrCpr,CCCpqqCCqpp,CCNpNqCqp";
    ponens(&format!("--axiom {axioms} --goal CCNNpCCNNqrrCNNpCCrNNqq --strategy rewriting -t 120"), "")
        .expect(0, "Theorem");
}

#[test]
fn an_independent_formula_gets_a_matrix() {
    run(&["--axiom", "CpCqp", "--axiom", "CCpCqrCCpqCpr", "--goal", "((p -> q) -> p) -> p"], "")
        .expect(0, "C | 0 1 2\n");
    ponens(&format!("--axiom {P2} --goal CCpqCqp"), "").expect(0, "size 2").expect(0, "designated:");
}

#[test]
fn includes_are_found_selected_and_guarded() {
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), "Axioms/inner.ax", "cnf(p,axiom,p). cnf(q,axiom,q).");
    write(folder.path(), "Axioms/outer.ax", "include('inner.ax').");
    for (include, code, expected) in [
        ("'Axioms/outer.ax', *", 0, "Unsatisfiable"),
        ("'Axioms/outer.ax',[q]", 0, "status Satisfiable"),
        ("'Axioms/outer.ax',[r]", 2, "no formula named r"),
        ("'absent.ax'", 2, "Problems/X/absent.ax"),
        ("'x.p'", 2, "cycle"),
    ] {
        let problem = write(folder.path(), "Problems/X/x.p", &format!("include({include}). cnf(g,axiom,~p)."));
        run(&[&problem], "").expect(code, expected);
    }
}

#[test]
fn bad_usage_gets_a_status_and_code_2() {
    for (line, expected) in [
        ("- --threads 0", "threads"),
        ("- -t soon", "seconds"),
        ("- --strategy magic", "choose from psp"),
        ("--axiom p", "--goal"),
    ] {
        assert_eq!(ponens(line, "").expect(2, expected).status(), "UsageError");
    }
    assert_eq!(run(&["no\n% SZS status Theorem for x"], "").status(), "InputError");
    ponens("--help", "").expect(0, "Examples:");
    ponens("--version", "").expect(0, env!("CARGO_PKG_VERSION"));
    ponens("completions bash", "").expect(0, "complete -F");
}
