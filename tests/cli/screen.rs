use crate::*;

const WEAK: &str = "Cpp\nCpCqp\n";

fn screen(folder: &Path, list: &str, flags: &str) -> Outcome {
    let list = write(folder, "list.txt", list);
    ponens(&format!("screen {list} --jobs 1 --out {} {flags}", folder.join("out").display()), "")
}

fn file(folder: &Path, name: &str) -> String {
    std::fs::read_to_string(folder.join("out").join(name)).unwrap()
}

#[test]
fn candidates_are_proved_or_refuted_and_matrices_are_used_again() {
    let (folder, list) = (tempfile::tempdir().unwrap(), format!("{WEAK}C0C11\n{LUKASIEWICZ}\n"));
    screen(folder.path(), &list, "--goal CCCpqpp CpCqp").expect(0, "4 candidates at 10 s: 1 complete, 3 refuted");
    assert!(file(folder.path(), "results.tsv").contains("known-matrix"));
    assert!(file(folder.path(), "outputs/Cpp.out").contains("designated"));
    let proof = file(folder.path(), &format!("outputs/{LUKASIEWICZ}.out"));
    ponens(&format!("check - --axiom {LUKASIEWICZ} --goal CCCpqpp,CpCqp"), proof).expect(0, "Verified");
    ponens(&format!("report {}", folder.path().join("out").display()), "").expect(0, "4");
    screen(folder.path(), &list, "--goal CpCqp").expect(2, "different settings (question)");
}

/// The second candidate gives the first in one step, and Syll only much later.
#[test]
fn a_resumed_run_finishes_by_way_of_a_complete_candidate() {
    let (folder, padded) = (tempfile::tempdir().unwrap(), format!("Ct{LUKASIEWICZ}"));
    let (list, flags) = (format!("{LUKASIEWICZ}\n{padded}\n"), format!("--goal {SYLL} -t 120 --strategy psp"));
    screen(folder.path(), &list, &flags).expect(0, "2 complete");
    let results = file(folder.path(), "results.tsv");
    write(folder.path(), "out/results.tsv", &results[..results.len() - 3]);
    screen(folder.path(), &list, &flags).expect(0, "2 complete");
    let proof = file(folder.path(), &format!("outputs/{padded}.out"));
    assert!(proof.contains(&format!("by way of {LUKASIEWICZ}")), "{proof}");
    ponens(&format!("check - --axiom {padded} --goal {SYLL}"), proof).expect(0, "Verified");
}

#[test]
fn what_stays_open_is_listed_with_its_laws() {
    let folder = tempfile::tempdir().unwrap();
    screen(folder.path(), WEAK, "--goal CCCpqpp --strategy psp -t 0.3 --shard 2/2").expect(0, "1 candidates");
    screen(folder.path(), "Cpp\nCp\n", "--goal Cpp").expect(2, "list.txt:2");
    let (folder, flags) = (tempfile::tempdir().unwrap(), "--goal CCNppp --strategy psp -t 0.5");
    screen(folder.path(), LUKASIEWICZ, flags).expect(0, "1 open");
    assert!(file(folder.path(), "open.txt").starts_with(&format!("{LUKASIEWICZ}  # reaches Cpp CpCqp")));
}
