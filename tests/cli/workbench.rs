use crate::*;

/// The 22-step proof of Syll, as `--strategy psp` finds it.
pub const SHORT: &str = "\
  1. CCCpqrCCrpCsp
  2. CCCpCqrCstCCqtCst = DDDD1D1D1D1DDDD1D1D111n11n1
  3. CCCCpqCrqCCCsCptCrquCvCCCsCptCrqu = D1DD212
* 4. CCpqCCqrCpr = DDDD1DD33n1n1
";
const IDENTITY: &str = "1. CpCqp\n2. CCpCqrCCpqCpr\n";

fn counts(line: &str) -> String {
    let outcome = ponens(&format!("enumerate {line} --count"), "").expect(0, "0\t");
    outcome.out.lines().map(|row| row.split('\t').nth(1).unwrap()).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_wrong_proof_is_refused_at_its_first_bad_line() {
    for (lines, code, expected) in [
        ("3. Cpp = DD211\n* 4. Cpq = DD211\n5. q = 1", 1, "-:4: line 4: it proves Cpp"),
        ("* 3. Cpp = DD271", 1, "label 7 is undefined"),
        ("3. Cpp = D14\n* 4. Cpp = D13", 1, "cycle"),
        ("2. Cpp = DD211", 1, "defined twice"),
        ("3. Cpp = DD211\n* 4. Cpp = DD233", 1, "line 4: the premises do not unify"),
        ("* 3. Cpp = DD21", 2, "malformed"),
        ("* 3. Cpp is DD211", 2, "-:3:"),
    ] {
        ponens("check -", format!("{IDENTITY}{lines}")).expect(code, expected);
    }
}

#[test]
fn a_proof_must_fit_the_problem_that_is_named() {
    let check =
        |problem: &str, proof: &str| run(&["check", "-", "--problem", bundled(problem).to_str().unwrap()], proof);
    check("lukasiewicz-syll.p", SHORT).expect(0, "Verified");
    check("lukasiewicz-peirce.p", SHORT).expect(1, "not one of the problem's goal");
    check("identity.p", SHORT).expect(1, "no axiom of the problem");
    let tstp = run(&[bundled("lukasiewicz-simp.p").to_str().unwrap()], "").out;
    check("lukasiewicz-syll.p", &tstp).expect(1, "no formula of the problem");
}

#[test]
fn other_provers_formats_are_read() {
    let prover9 = "1 -P(i(x,y)) | -P(x) | P(y).  [assumption].\n2 P(i(x,i(y,x))) # label(k).  [assumption].\n\
        3 -P(i(a,i(b,i(c,b)))).  [assumption].\n7 P(i(x,i(y,i(z,y)))).  [hyper(1,a,2,a,b,2,a)].\n8 $F.  [resolve(7,a,3,a)].\n";
    ponens("convert -", prover9).expect(0, "* 2. CpCqCrq = D11");
    ponens("check -", prover9.replace("i(z,y)", "i(z,x)")).expect(1, "-:4: step 7");
    ponens("convert -", "a header of\n  193 proofs.  When you see a\n----------\n(P -> P); ! *2.08\n(P -> P); ! Result of proof\nDD2\n11; ! 5 steps\n")
        .expect(0, "Cpp = DD211");
    ponens("convert -", "  CpCqp = 1\n  CCpCqrCCpqCpr = 2\n[0] CCpqCpp = D21\n[1] Cpp = D[0]1\n")
        .expect(0, "Cpp = DD211");
    ponens(&format!("convert - --axiom {P2} --notation infix"), "DD211\n").expect(0, "p -> p = DD211");
}

#[test]
fn stored_json_of_version_1_is_read() {
    let lines = r#"[{"label":1,"formula":"CpCqp"},{"label":2,"formula":"CpCqCrq","premises":[1,1],"goal":true}]"#;
    ponens("check -", format!(r#"{{"version":1,"lines":{lines}}}"#)).expect(0, "compacted size 1,");
    ponens("check -", format!(r#"{{"version":2,"lines":{lines}}}"#)).expect(2, "`version` is 2");
}

#[test]
fn the_way_a_file_was_saved_changes_nothing() {
    let windows = format!("\u{feff}\r\n{}", SHORT.replace('\n', "\r\n\r\n"));
    let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for saved in [windows.into_bytes(), utf16] {
        assert_eq!(ponens("convert -", saved).out, ponens("convert -", SHORT).out);
    }
}

#[test]
fn vast_trees_and_formulas_end_quickly() {
    let doubling: String = (4..204).map(|label| format!("{label}. Cpp = D{0}.{0}\n", label - 1)).collect();
    let vast = format!("{IDENTITY}3. Cpp = DD211\n{doubling}");
    ponens("check -", &vast).expect(0, "tree size at least 18446744073709551615");
    ponens("shorten - --only ms", &vast).expect(0, "after: compacted size 2,");
    ponens("shorten - --only s", &vast).expect(0, "after:");
    ponens("check - --axiom CpCpp", format!("{}1", "D1".repeat(60))).expect(2, "formulas grow past the limit");
}

#[test]
fn analysis_gives_the_papers_values() {
    let table = ponens("analyze - --format tsv -t 0.2", SHORT).out;
    let rows: Vec<Vec<&str>> = table.lines().map(|row| row.split('\t').collect()).collect();
    let cells = |row: usize, columns: &str| {
        let cell = |name| rows[row][rows[0].iter().position(|&column| column == name).unwrap()];
        columns.split(' ').map(cell).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(
        cells(5, "dterm DC DS DP DKL DKR FC FT FH FO RS RC ITU IHU"),
        "D41 4 |>1 yes 2 3 7 7 5 weak yes yes 564 13"
    );
    assert_eq!(cells(23, "DC DT DH DKL DKR ITU name"), "22 64 22 6 5 5 Syll, B'");
    ponens("analyze - -t 0", SHORT).expect(0, "% total: compacted size 22, tree size 64");
}

#[test]
fn combinators_take_22_steps_to_18() {
    let compressed = ponens("shorten - --combinators", SHORT).expect(0, "compacted size 18 with combinators").out;
    assert_eq!(ponens("convert -", compressed).out, ponens("convert -", SHORT).out);
}

#[test]
fn minimization_stops_at_a_minimal_proof() {
    for (measure, size) in [("tree", "tree size 7 "), ("compacted", "compacted size 6,")] {
        let long =
            format!("1. {LUKASIEWICZ}\n2. CCCpqpCrp = DDD1D111n\n3. CCCpqrCqr = DDD1D1D121n\n* 4. CpCqp = D33\n");
        let outcome = ponens(&format!("shorten - --measure {measure} -t 120"), long)
            .expect(0, &format!("minimized {measure} size: minimal"));
        assert!(outcome.out.lines().any(|line| line.starts_with("% after") && line.contains(size)), "{}", outcome.out);
    }
    ponens("shorten - -t 0.5", SHORT).expect(0, "after: compacted size 22,").expect(0, "lower bound");
}

#[test]
fn structures_are_counted_as_in_the_paper() {
    assert_eq!(counts("--structures --by tree --max 6"), "1 1 2 5 14 42 132");
    assert_eq!(counts("--structures --by height --max 6"), "1 1 3 21 651 457653 210065930571");
    assert_eq!(counts("--structures --by compacted --max 8"), "1 1 3 15 111 1119 14487 230943 4395855");
    assert_eq!(counts("--structures --by psp --max 8"), "1 1 3 15 105 945 10395 135135 2027025");
    assert_eq!(counts("--structures --by prime --max 9"), "1 1 2 4 8 16 32 64 128 256");
}

#[test]
fn theorems_are_counted_as_by_pmgenerator() {
    assert_eq!(counts(&format!("--axiom {P2} --by tree --max 8")), "3 6 12 38 89 229 672 1844 5221");
}

#[test]
fn enumerated_theorems_have_the_proofs_beside_them() {
    for by in ["tree", "height", "compacted", "psp", "prime"] {
        let listing = ponens(&format!("enumerate --axiom {LUKASIEWICZ} --by {by} --max 4"), "").expect(0, "4\t").out;
        let line = |(label, row): (usize, &str)| {
            format!("* {label}. {}\n", row.split_once('\t').unwrap().1.replace('\t', " = "))
        };
        ponens("check -", format!("1. {LUKASIEWICZ}\n") + &(2..).zip(listing.lines()).map(line).collect::<String>())
            .expect(0, "Verified");
    }
    let lemmas = ponens(&format!("enumerate --axiom {P2} --max 2 --format tstp"), "").out;
    ponens("-", lemmas + "cnf(g,negated_conjecture,~is_a_theorem(implies(a,a))).").expect(0, "Unsatisfiable");
}

#[test]
fn pictures_keep_names_as_text() {
    let proof = ponens("-", r#"cnf(a,axiom,p('<b>"&')). cnf(r,axiom,~p(X)|q(X)). cnf(g,axiom,~q(X))."#).out;
    ponens("convert - --format svg", &proof).expect(0, "&lt;b&gt;&quot;&amp;");
    ponens("convert - --format dot", &proof).expect(0, r#"<b>\"&"#);
    ponens("convert - --format metamath", &proof).expect(2, "needs condensed detachment");
    assert_eq!(ponens("convert - --format svg", SHORT).out.matches("<rect").count(), 23);
}

#[test]
fn metamath_verifies_our_databases() {
    let constructed = ponens(&format!("--axiom {P2} --goal CCCCCpqCNrNsrtCCtpCsp CpCpp COO"), "").out;
    // The fortieth variable is called d1, like the first step.
    let wide: String = (1..40).map(|number| format!("Cq{number}")).collect();
    let wide = format!("1. CpCqp\n* 2. C{wide}q40CpCqp = D11\n");
    for proof in [SHORT, &constructed, &wide] {
        verify_with_metamath(&ponens("convert - --format metamath", proof).expect(0, "goal-1 $p").out);
    }
}

#[test]
fn a_collection_is_revised_in_its_own_layout() {
    let file =
        |proof: &str| format!("Header\n-----\n\n(P -> P); ! id\n(P -> P); ! Result of proof\n{proof}\n\n! end\n");
    let revised = ponens("shorten - --format pmproofs", file("DDD211DD211; ! 11 steps")).expect(0, "Header");
    assert_eq!(revised.out, file("DD211; ! 5 steps"));
}
