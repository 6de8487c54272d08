use crate::*;
use std::io::Read;
use std::time::{Duration, Instant};

fn spawn(arguments: &[&str]) -> std::process::Child {
    Command::new(PONENS)
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

fn process_field(child: &std::process::Child, label: &str) -> Option<String> {
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).ok()?;
    status.lines().find_map(|line| line.strip_prefix(label)?.split_whitespace().next().map(String::from))
}

/// Signals a process `delay` after it has begun to catch SIGXCPU, the last of our signals.
fn signalled(mut child: std::process::Child, signal: &str, delay: Duration) -> Outcome {
    while process_field(&child, "SigCgt:").is_some_and(|mask| u64::from_str_radix(&mask, 16).unwrap() >> 23 & 1 == 0) {
        std::thread::sleep(Duration::from_millis(1));
    }
    std::thread::sleep(delay);
    let held_open = child.stdin.take();
    assert!(Command::new("sh").args(["-c", &format!("kill -s {signal} {}", child.id())]).status().unwrap().success());
    let outcome = Outcome::of(child.wait_with_output().unwrap());
    drop(held_open);
    outcome
}

#[test]
fn a_signal_at_any_moment_gives_one_status() {
    let (folder, mut rng) = (tempfile::tempdir().unwrap(), fastrand::Rng::with_seed(10));
    let small = write(folder.path(), "small.p", ENDLESS);
    let large =
        write(folder.path(), "large.p", &(ENDLESS.to_string() + &"cnf(a,axiom,p(f(g(X),Y))).\n".repeat(50_000)));
    for (signal, status) in [("INT", "User"), ("TERM", "Timeout"), ("ALRM", "Timeout"), ("XCPU", "Timeout")] {
        for problem in [&small, &large, "-"] {
            let outcome = signalled(spawn(&[problem]), signal, Duration::from_millis(rng.u64(..150)));
            assert_eq!((outcome.status(), outcome.code), (status, 1));
        }
    }
}

#[test]
fn an_interrupted_minimization_prints_its_best() {
    let mut child = spawn(&["--axiom", P2, "--goal", "CCCCCpqCNrNsrtCCtpCsp", "--minimize", "tree", "-t", "600", "-v"]);
    let mut log = std::io::BufRead::lines(std::io::BufReader::new(child.stderr.take().unwrap()));
    assert!(log.any(|line| line.unwrap().contains("best so far")));
    let outcome = signalled(child, "INT", Duration::from_millis(100)).expect(0, "lower bound");
    ponens("check -", outcome.out).expect(0, "Verified");
}

#[test]
fn the_time_limit_ends_a_search() {
    let start = Instant::now();
    assert_eq!(ponens("- -t 0.3", ENDLESS).expect(1, "").status(), "Timeout");
    assert!(start.elapsed() >= Duration::from_millis(300));
}

#[test]
fn searches_stay_within_the_memory_limit() {
    let problem = bundled("meredith-syll.p");
    let mut child = spawn(&[problem.to_str().unwrap(), "--strategy", "tree-size", "--memory-limit", "40", "-t", "3"]);
    let mut peak_kb = 0;
    while child.try_wait().unwrap().is_none() {
        peak_kb = process_field(&child, "VmHWM:").map_or(peak_kb, |kb| kb.parse().unwrap());
        std::thread::sleep(Duration::from_millis(10));
    }
    assert_ne!(Outcome::of(child.wait_with_output().unwrap()).status(), "MemoryOut");
    assert!(peak_kb < 44 * 1024, "{peak_kb}");
    ponens("- --memory-limit 1", ENDLESS).expect(1, "MemoryOut");
}

#[test]
fn any_cap_on_address_space_from_200_mb_leaves_room_for_a_proof() {
    let problem = std::fs::read(bundled("lukasiewicz-simp.p")).unwrap();
    // Each reservation of an allocator has a narrow band of caps in which it takes nearly all that is left.
    let caps = (200..1400).step_by(25).chain((1400..6500).step_by(170)).map(|megabytes| megabytes << 10);
    for (kilobytes, threads) in caps.chain([1_099_776]).zip([8, 1, 2].into_iter().cycle()) {
        let outcome = under_cap(kilobytes, &format!("- --threads {threads} -t 60"), &problem);
        assert_eq!((outcome.status(), outcome.err.as_str()), ("Unsatisfiable", ""), "ulimit -v {kilobytes}");
    }
}

#[test]
fn theorems_that_grow_without_bound_end_in_a_status() {
    let line = "--axiom CCpqCCCrpCqCNsCqNpCps --goal CCpqCCqrCpr,CCNppp,CpCNpq --threads 1 -t 2";
    let schedule = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored/de5f61f/portfolio.toml");
    assert_eq!(under_cap(200 << 10, &format!("{line} --schedule -"), std::fs::read(schedule).unwrap()).code, 1);
    ponens(&line.replace("-t 2", "-t 120 --strategy superposition"), "").expect(0, "Saturation");
}

#[test]
fn a_closed_pipe_is_no_panic() {
    let mut child = spawn(&["enumerate", "--structures", "--max", "30"]);
    child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
    let outcome = Outcome::of(child.wait_with_output().unwrap());
    assert_eq!((outcome.code, outcome.err.as_str()), (0, ""));
}

#[test]
fn deep_input_is_read_up_to_the_limit_and_refused_past_it() {
    let nested = |open: &str, close: &str, depth| format!("{}a{}", open.repeat(depth), close.repeat(depth));
    for (depth, code, expected) in [(24_000, 0, "CNFRefutation"), (1_000_000, 2, "nested deeper")] {
        ponens("-", format!("cnf(a,axiom,p({0})). cnf(g,axiom,~p({0})).", nested("f(", ")", depth)))
            .expect(code, expected);
        ponens("-", format!("fof(a,axiom,a). fof(g,conjecture,{}).", nested("~~", "", depth / 2)))
            .expect(code, expected);
        ponens("-", format!("fof(a,axiom,{}). fof(g,conjecture,a).", nested("(b&", ")", depth))).expect(code, expected);
    }
    under_cap(200 << 10, "-", format!("cnf(a,axiom,p({})).", nested("f(", ")", 49_000))).expect(2, "nested deeper");
    ponens("check -", format!("* 1. {}", nested("N", "", 1_000_000))).expect(2, "nested deeper");
}
