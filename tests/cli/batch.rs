use crate::*;

const EASY: &str =
    "% Status : Unsatisfiable\n% Rating : 0.25 v9.0.0\ncnf(a,axiom,p(a)). cnf(r,axiom,~p(X)|q(X)). cnf(g,axiom,~q(a)).";

fn batch(folder: &Path, out: &str, flags: &[&str]) -> Outcome {
    let (set, out) = (folder.join("set"), folder.join(out));
    run(&[&["batch", set.to_str().unwrap(), "--out", out.to_str().unwrap()], flags].concat(), "")
}

fn rows(folder: &Path, out: &str) -> Vec<Vec<String>> {
    let text = std::fs::read_to_string(folder.join(out).join("results.tsv")).unwrap_or_default();
    let mut rows: Vec<Vec<String>> =
        text.lines().skip(1).map(|row| row.split('\t').map(String::from).collect()).collect();
    rows.sort();
    rows
}

#[test]
fn each_problem_gets_a_row_and_a_contradiction_is_loud() {
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), "set/easy.p", EASY);
    write(folder.path(), "set/broken.p", "cnf(");
    batch(folder.path(), "out", &[]).expect(0, "solved 1 of 2");
    let rows = rows(folder.path(), "out");
    assert_eq!(rows[0][..2], ["broken", "SyntaxError"]);
    assert_eq!(
        [&rows[1][..4], &rows[1][7..]].concat(),
        ["easy", "Unsatisfiable", "Unsatisfiable", "0.25", "1", "1", "1"]
    );
    assert!(std::fs::read_to_string(folder.path().join("out/outputs/easy.out")).unwrap().contains("$false"));
    batch(folder.path(), "out", &["--time-limit", "3"]).expect(2, "different settings (time_limit)");
    write(folder.path(), "set/liar.p", &EASY.replace("Unsatisfiable", "Satisfiable"));
    batch(folder.path(), "other", &[]).expect(1, "WRONG: liar");
}

#[test]
fn a_killed_batch_resumes_with_every_row_once() {
    let folder = tempfile::tempdir().unwrap();
    (0..8).for_each(|number| _ = write(folder.path(), &format!("set/{number}.p"), ENDLESS));
    let flags = ["-t", "0.1", "--jobs", "2"];
    let mut child = Command::new(PONENS)
        .current_dir(folder.path())
        .args(["batch", "set", "--out", "out"])
        .args(flags)
        .spawn()
        .unwrap();
    while rows(folder.path(), "out").is_empty() {
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    child.kill().and_then(|()| child.wait()).unwrap();
    let mut results = std::fs::File::options().append(true).open(folder.path().join("out/results.tsv")).unwrap();
    results.write_all(b"7\tTheor").unwrap();
    // A child between its fork and its exec may hold the lock for a moment longer.
    results.lock().and_then(|()| results.unlock()).unwrap();
    batch(folder.path(), "out", &flags).expect(0, "solved 0 of 8");
    let found: Vec<_> = rows(folder.path(), "out").iter().map(|row| row[..2].join(" ")).collect();
    assert_eq!(found, (0..8).map(|number| format!("{number} Timeout")).collect::<Vec<_>>());
}

#[test]
fn other_provers_run_without_a_shell() {
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), "set/a $(b); c.p", "# SZS status Theorem");
    for (out, command, status) in [
        ("a", "cat {problem}", "Theorem"),
        ("b", "sh -c 'kill -s SEGV $$'", "Crash"),
        ("c", "tail -f {problem}", "Timeout"),
    ] {
        batch(folder.path(), out, &["-t", "0.1", "--command", command]).expect(0, "of 1");
        assert_eq!(rows(folder.path(), out)[0][..2], ["a $(b); c", status]);
    }
    batch(folder.path(), "d", &["--command", "no-such-prover {problem}"]).expect(2, "cannot run no-such-prover");
}

#[test]
fn sets_are_lists_names_and_domains() {
    let folder = tempfile::tempdir().unwrap();
    ["ABC001-1", "ABC002+1"].iter().for_each(|name| _ = write(folder.path(), &format!("Problems/ABC/{name}.p"), EASY));
    write(folder.path(), "list.txt", "\u{feff}# a comment\r\nABC001-1\r\n\r\nProblems/ABC/ABC001-1.p\r\n");
    for (set, code, expected) in
        [("ABC", 0, "solved 2 of 2"), ("ABC002+1", 0, "1 of 1"), ("list.txt", 0, "1 of 1"), ("XYZ", 2, "XYZ: no such")]
    {
        let mut command = Command::new(PONENS);
        command.current_dir(folder.path()).env("TPTP", folder.path()).args([
            "batch",
            set,
            "--out",
            &format!("out-{set}"),
        ]);
        Outcome::of(command.output().unwrap()).expect(code, expected);
    }
}

#[test]
fn a_report_merges_shards_and_keeps_names_as_text() {
    let folder = tempfile::tempdir().unwrap();
    ["a", "b", "<img src=x>"].iter().for_each(|name| _ = write(folder.path(), &format!("set/{name}.p"), EASY));
    batch(folder.path(), "<i>run/1", &["--shard", "1/2"]).expect(0, "solved 2 of 2");
    batch(folder.path(), "<i>run/2", &["--shard", "2/2"]).expect(0, "solved 1 of 1");
    let other = write(folder.path(), "other.tsv", "seconds\tproblem\tstatus\n0.5\ta\tTheorem\n");
    let (shards, page) = (folder.path().join("<i>run"), folder.path().join("page.html"));
    let summary = run(&["report", shards.to_str().unwrap(), &other, "--out", page.to_str().unwrap()], "")
        .expect(0, "0.25-0.49")
        .out;
    assert_eq!(
        summary.lines().nth(1).unwrap().split_whitespace().take(4).collect::<Vec<_>>(),
        ["<i>run", "3", "3", "2"]
    );
    let html = std::fs::read_to_string(page).unwrap();
    assert!(
        html.contains("<svg") && html.contains("&lt;img src=x&gt;") && !html.contains("<img") && !html.contains("<i>")
    );
}

#[test]
fn a_report_warns_of_a_status_that_it_does_not_know() {
    let folder = tempfile::tempdir().unwrap();
    let rows = "problem\tstatus\tseconds\ttree_size\na\tTheorem\t1\t5.0\nb\ttheorem\t1\t\nc\tTimeout\t1\t\n";
    let outcome = run(&["report", &write(folder.path(), "run.tsv", rows)], "").expect(0, "solved");
    assert_eq!(outcome.err, "ponens: warning: run: the status `theorem` of b is unknown, and counts as unsolved\n");
}
