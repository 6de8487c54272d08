//! Detachment and subsumption, on the lemmas of real searches.

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use ponens::internals::Lemmas;

const LUKASIEWICZ: &str = "CCCpqrCCrpCsp";
const MEREDITH: &str = "CCCCCpqCNrNsrtCCtpCsp";

/// An element is one attempt, with its share of all that a search does with the results.
fn detachment(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("detachment");
    group.sample_size(10);
    for (name, axiom) in [("lukasiewicz", LUKASIEWICZ), ("meredith", MEREDITH)] {
        let search = || Lemmas::by_psp(axiom, 200, 60);
        group.throughput(Throughput::Elements(search().attempts));
        group.bench_function(name, |bencher| bencher.iter(search));
    }
}

/// An element is one query to an index of 20,000 lemmas or so.
fn subsumption(criterion: &mut Criterion) {
    let (index, queries) = (Lemmas::by_psp(MEREDITH, 1000, 30), Lemmas::by_psp(MEREDITH, 3000, 20));
    let mut group = criterion.benchmark_group("subsumption");
    group.sample_size(20).throughput(Throughput::Elements(queries.count()));
    group.bench_function("meredith", |bencher| bencher.iter(|| queries.subsumed_by(&index)));
}

criterion_group!(benches, detachment, subsumption);
criterion_main!(benches);
