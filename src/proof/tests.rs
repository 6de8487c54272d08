//! The paper's worked examples, and properties of random D-terms.

use super::*;
use crate::problem::{Body, Inference, Problem};
use crate::shorten::reductions::rank;
use crate::term::Flat;
use crate::{Format, Notation, Options, Reduction, Status};
use fastrand::Rng;

const LUKASIEWICZ: &str = "CCCpqrCCrpCsp";
const SYSTEMS: [&[&str]; 4] =
    [&[LUKASIEWICZ], &["CpCqp", "CCpCqrCCpqCpr", "CCNpNqCqp"], &["CCpqCCqrCpr", "CCNppp", "CpCNpq"], &["EEpqEErqEpr"]];

/// A bare D-term over one-digit axioms.
fn dterm(dag: &mut Dag, text: &str) -> NodeId {
    let mut done = Vec::new();
    for c in text.chars().rev() {
        let node = match c.to_digit(10) {
            Some(axiom) => dag.add(axiom, &[]),
            None => dag.add(0, &[done.pop().unwrap(), done.pop().unwrap()]),
        };
        done.push(node);
    }
    done[0]
}

fn proof_of(axioms: &[&str], dterm: &str) -> Proof {
    let axioms: Vec<String> = axioms.iter().map(|&axiom| axiom.into()).collect();
    crate::format::read(dterm, "test", &crate::Question { axioms, ..Default::default() }, None).unwrap().proof
}

/// A proof with about `steps` distinct subproofs, most of which lean on recent ones.
fn random_proof(rng: &mut Rng, axioms: &[&str], steps: usize) -> Proof {
    let system = crate::problem::System::new(Problem::from_formulas(axioms, &[""; 0]).unwrap());
    let mut terms: Vec<_> = system.axioms().map(|(id, axiom)| (id.to_string(), axiom.cells.clone())).collect();
    while terms.len() < axioms.len() + steps {
        let mut pair = [&terms[terms.len() - 1 - rng.usize(..2.min(terms.len()))], &terms[rng.usize(..terms.len())]];
        rng.shuffle(&mut pair);
        let text = format!("D{}{}", pair[0].0, pair[1].0);
        let theorem = Theorems::apply(&mut Unifier::default(), system.clause(0), &[&pair[0].1, &pair[1].1], 60);
        terms.push(
            theorem.ok().filter(|_| text.len() < 400).map_or_else(|| terms[0].clone(), |theorem| (text, theorem)),
        );
    }
    proof_of(axioms, &terms.iter().max_by_key(|(text, _)| text.len()).unwrap().0)
}

#[test]
fn sizes_are_the_papers() {
    let mut dag = Dag::default();
    let roots = ["DD11DD1D11D1D11", "DDD11D11DD111", "DDDDD11111D1D1D1D11", "DDDDDDD11111111"]
        .map(|text| dterm(&mut dag, text));
    assert_eq!(dag.sizes(&roots[..1]), Sizes { compacted: 4, tree: 7, steps: 15, height: 4 });
    let subproofs = Subproofs::of(&dag);
    assert_eq!(subproofs.sc_size(&[roots[1]]), 9);
    assert_eq!([2, 3].map(|at| subproofs.compacted_size(roots[at])), [8, 7]);
    assert_eq!([2, 3].map(|at| subproofs.sc_size(&[roots[at]])), [27, 28]);
}

#[test]
fn the_compaction_orderings_are_the_papers() {
    for (d, e, at_least, greater) in [
        ("1", "D11", true, false),
        ("D1D1D11", "DD1D111", true, false),
        ("D1D1D11", "DD111", true, true),
        ("D1D1D1D11", "DD1D11D1D11", true, true),
        ("D1D2D33", "D4D33", true, true),
        ("D1D1D1D11", "D1DD111", false, false),
        ("D1D2D33", "D4D55", false, false),
    ] {
        let mut dag = Dag::default();
        let (left, right) = (dterm(&mut dag, d), dterm(&mut dag, e));
        let (subproofs, premises) = (Subproofs::of(&dag), &dag[right].premises);
        assert_eq!(
            (subproofs.at_least(left, premises), subproofs.greater(left, premises)),
            (at_least, greater),
            "{d} {e}"
        );
    }
}

#[test]
fn reducibility_is_the_papers() {
    let regular = |proof: &Proof| [Reduction::Is, Reduction::Ms, Reduction::S].map(|r| proof.is_regular(r).unwrap());
    let syll_simp = proof_of(&["CCCpqrCqr"], "DDD1111");
    assert_eq!(regular(&syll_simp), [false; 3]);
    assert_eq!(syll_simp.reduced(&[Reduction::Ms]).unwrap().sizes().tree, 0);
    let only_s = proof_of(&[LUKASIEWICZ], "DDDD1D1111D11");
    assert_eq!(regular(&only_s), [true, true, false]);
}

#[test]
fn reductions_keep_the_theorem_and_never_enlarge() {
    let (mut rng, mut shrunk) = (Rng::with_seed(5), [0; 6]);
    for axioms in SYSTEMS.iter().cycle().take(160) {
        let proof = random_proof(&mut rng, axioms, 14);
        for (number, &reduction) in <Reduction as clap::ValueEnum>::value_variants().iter().enumerate() {
            let reduced = proof.reduced(&[reduction]).unwrap();
            assert!(reduced.theorem(reduced.roots[0]).subsumes(proof.theorem(proof.roots[0])));
            assert!(rank(&reduced) <= rank(&proof), "{reduction:?}");
            shrunk[number] += usize::from(rank(&reduced) < rank(&proof));
        }
    }
    assert!(shrunk.iter().all(|&count| count > 0), "{shrunk:?}");
}

#[test]
fn each_ipt_is_an_instance_of_its_mgt() {
    let mut rng = Rng::with_seed(6);
    for axioms in SYSTEMS.iter().cycle().take(40) {
        let proof = random_proof(&mut rng, axioms, 12);
        let ipts = Occurrences::of_roots(&proof, &proof.roots, 1 << 20).unwrap();
        assert!(proof.dag.ids().all(|node| ipts.all_instances_of(node, proof.theorem(node))));
    }
}

#[test]
fn every_search_proves_the_theorem_of_a_random_dterm() {
    let mut rng = Rng::with_seed(7);
    for axioms in SYSTEMS.iter().cycle().take(16) {
        let known = random_proof(&mut rng, axioms, 5);
        let goal = crate::format::Hilbert::of(&known.system, Notation::Polish).unwrap().polish(&known.targets()[0]);
        // Going by weight alone, `best-first` comes late to a large goal.
        let by_weight = (goal.len() < 20).then_some("best-first");
        for strategy in ["psp", "goal-driven", "compacted-size", "tree-size", "height"].into_iter().chain(by_weight) {
            let options = Options { strategy: Some(strategy.into()), threads: Some(1), ..Options::default() };
            let answer = crate::prove(Problem::from_formulas(axioms, &[&goal]).unwrap(), &options).unwrap();
            assert_eq!(answer.status(), Status::Theorem, "{strategy} {goal}");
            assert!(
                strategy != "compacted-size" || answer.proof().unwrap().sizes().compacted <= known.sizes().compacted
            );
        }
    }
}

#[test]
fn every_readable_format_gives_the_proof_back() {
    let mut rng = Rng::with_seed(8);
    for axioms in SYSTEMS.iter().cycle().take(24) {
        let proof = random_proof(&mut rng, axioms, 25);
        for format in [Format::Meredith, Format::Tstp, Format::Json, Format::Pmgenerator] {
            for notation in [Notation::Polish, Notation::Infix] {
                let again = Proof::parse(&proof.write(format, notation).unwrap()).unwrap();
                assert_eq!(again.sizes(), proof.sizes(), "{format:?}");
            }
        }
    }
}

#[test]
fn the_checker_refuses_every_tampered_detachment() {
    let proof = proof_of(&[LUKASIEWICZ], "DDD1D1111");
    let steps = proof.refutation();
    assert_eq!(check::refutation(&steps, &proof.system.problem), Ok(()));
    for id in (0..steps.len() - 1).filter(|&id| steps[id].inference == Inference::Detachment) {
        let Body::Clause(literals) = &steps[id].body else { panic!("a detachment is a clause") };
        for position in 1..literals[0].atom.len() {
            // A new variable anywhere claims more than the most general theorem.
            let atom = literals[0].atom.replaced(position, &[crate::term::Cell::variable(99)]);
            let mut tampered = steps.clone();
            tampered[id].body = Body::Clause(vec![crate::problem::Literal::new(true, atom.clone())]);
            let is_variant = atom.normalized() == literals[0].atom;
            assert_eq!(
                check::refutation(&tampered, &proof.system.problem).map_err(|(at, _)| at),
                if is_variant { Ok(()) } else { Err(id) }
            );
        }
    }
}

#[test]
fn the_checker_refuses_unsound_steps() {
    let input = |formula: &str, role: &str| format!("fof(a,{role},{formula},file('f',a)).\n");
    let clause = |name: &str, formula: &str| format!("cnf({name},axiom,{formula},file('f',{name})).\n");
    let step = |language: &str, formula: &str, rule: &str, parents: &str| {
        format!("{language}(bad,plain,{formula},inference({rule},[],[{parents}])).\n")
    };
    for derivation in [
        clause("a", "p(X0,X0)") + &clause("b", "~p(X0,f(X0))") + &step("cnf", "$false", "detachment", "b,a"),
        input("![X0]: ?[X1]: r(X0,X1)", "axiom") + &step("fof", "![X0]: r(X0,sK0)", "skolemize", "a"),
        input("?[X0]: r(X0,c)", "axiom") + &step("fof", "r(c,c)", "skolemize", "a"),
        input("~ ?[X0]: r(X0)", "axiom") + &step("fof", "~ r(sK0)", "skolemize", "a"),
        input("(p => q)", "axiom") + &step("fof", "(p | ~ q)", "negation_normal_form", "a"),
        input("~ ![X0]: r(X0)", "axiom") + &step("fof", "![X0]: ~ r(X0)", "negation_normal_form", "a"),
        input("?[X0]: r(X0)", "axiom") + &step("cnf", "r(X0)", "clausify", "a"),
        input("(p | q)", "axiom") + &step("cnf", "p", "clausify", "a"),
        input("p", "conjecture") + &step("cnf", "p", "clausify", "a"),
        input("p", "axiom") + &step("fof", "~ p", "negate_conjecture", "a"),
        input("p", "conjecture")
            + "fof(b,conjecture,q,file('f',b))."
            + &step("fof", "~ (p & p)", "negate_conjecture", "a,a"),
        input("p", "axiom") + "fof(bad,definition,(p <=> q),introduced(definition,[],[])).",
        "fof(bad,definition,(sP0 <=> ~ sP0),introduced(definition,[],[])).".into(),
        "cnf(bad,plain,f(X0) != f(X1) | X0 = X1,introduced(tautology,[],[])).".into(),
        clause("a", "p(f(c))") + &clause("b", "f(d) = e") + &step("cnf", "p(e)", "rewrite", "a,b"),
    ] {
        let error = Proof::parse(&derivation).unwrap_err().to_string();
        assert!(error.contains("step bad is wrong") && !error.contains("last formula"), "{derivation}: {error}");
    }
}

#[test]
fn random_formulas_get_answers_that_agree_and_check() {
    let (mut rng, mut counts) = (Rng::with_seed(9), [0; 2]);
    for _ in 0..120 {
        let [axiom, goal] = [3, 2].map(|depth| crate::problem::tests::random_formula(&mut rng, depth, 0));
        let problem = Problem::from_tptp(&format!("fof(a,axiom,{axiom}). fof(c,conjecture,{goal}).")).unwrap();
        let run = |strategy: &str| {
            let time_limit = Some(std::time::Duration::from_millis(30));
            crate::prove(
                problem.clone(),
                &Options { strategy: Some(strategy.into()), time_limit, ..Options::default() },
            )
            .unwrap()
        };
        let (searched, modelled) = (run("best-first"), run("models"));
        if searched.status() == Status::Theorem {
            assert_ne!(modelled.status(), Status::CounterSatisfiable, "{axiom} {goal}");
            Proof::parse(&searched.write(Format::Tstp, Notation::Polish).unwrap()).unwrap();
        }
        counts[0] += usize::from(searched.status() == Status::Theorem);
        counts[1] += usize::from(modelled.status() == Status::CounterSatisfiable);
    }
    assert!(counts.iter().all(|&count| count > 0), "{counts:?}");
}
