//! Compiling and lookup, on the Finnish demo and on any case folders, and the two engines side by
//! side.
//!
//! `FST_CASES=a/folder:another cargo bench -p fst-tests --features bench`. A case folder has an
//! `args` file that lists its sources. Its words are in `words.txt`, or else are sampled from it.

use std::collections::HashMap;
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::time::Duration;

use criterion::{Criterion, Throughput};
use fst_build::Grammar;
use fst_runtime::Readings;

fn demo() -> Grammar {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/finnish-demo/grammar");
    let files = folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path());
    Grammar::new("demo")
        .sources(files.filter(|path| {
            path.extension()
                .is_some_and(|extension| extension == "lexd")
        }))
        .source(folder.join("finnish.twol"))
}

fn case(folder: &Path) -> Grammar {
    let add = |grammar: Grammar, argument: &str| match argument.strip_prefix("--") {
        Some(option) => grammar.__set(&option.replace('-', "_"), None).unwrap(),
        None => grammar.source(folder.join(argument)),
    };
    std::fs::read_to_string(folder.join("args"))
        .unwrap()
        .split_whitespace()
        .fold(Grammar::new("case"), add)
}

fn measure(criterion: &mut Criterion, name: &str, grammar: &Grammar, words: Option<String>) {
    let mut group = criterion.benchmark_group(name);
    group.bench_function("compile", |bencher| {
        bencher.iter(|| grammar.compile().unwrap())
    });
    let compiled = grammar.compile().unwrap();
    let words = words.unwrap_or_else(|| {
        compiled
            .__inspect()
            .unwrap()
            .pairs(10_000, Some(1))
            .into_iter()
            .map(|(_, form, _)| form + "\n")
            .collect()
    });
    let morphology = compiled.morphology();
    let mut readings = Readings::new();
    let analyses = |word: &str| {
        morphology
            .analyze(word)
            .into_iter()
            .map(String::from)
            .collect()
    };
    let ready: HashMap<&str, Vec<String>> =
        words.lines().map(|word| (word, analyses(word))).collect();
    let words: Vec<&str> = words.lines().collect();
    group.throughput(Throughput::Elements(words.len() as u64));
    group.bench_function("lookup", |bencher| {
        bencher.iter(|| {
            words
                .iter()
                .for_each(|word| morphology.analyze_into(word, black_box(&mut readings)))
        })
    });
    group.bench_function("floor", |bencher| {
        bencher.iter(|| words.iter().map(|word| ready[word].len()).sum::<usize>())
    });
}

/// Times `generate` of each source under both engines. `Auto` picks `Code` for each.
macro_rules! engines {
    ($criterion:expr, $($name:ident: $words:literal, $source:literal;)*) => {$({
        fst_macros::grammar!(#[fst(engine = Code)] mod code: regex $source);
        fst_macros::grammar!(#[fst(engine = Tables)] mod tables: regex $source);
        let mut group = $criterion.benchmark_group(stringify!($name));
        let words = shuffled($words);
        let mut first = code::Readings::new();
        let mut second = tables::Readings::new();
        group.throughput(Throughput::Elements(words.len() as u64));
        group.bench_function("code", |bencher| bencher.iter(|| words.iter().for_each(|word| code::generate_into(word, black_box(&mut first)))));
        group.bench_function("tables", |bencher| bencher.iter(|| words.iter().for_each(|word| tables::generate_into(word, black_box(&mut second)))));
    })*};
}

/// Too long a sequence for the branch predictor to learn.
fn shuffled(words: &str) -> Vec<&str> {
    let words = words.split(' ').collect::<Vec<_>>();
    let mut rng = fastrand::Rng::with_seed(1);
    (0..50_000)
        .map(|_| words[rng.usize(..words.len())])
        .collect()
}

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    measure(&mut criterion, "demo", &demo(), None);
    let folders: Vec<PathBuf> = std::env::var_os("FST_CASES")
        .map_or(vec![], |paths| std::env::split_paths(&paths).collect());
    for folder in folders {
        let words = std::fs::read_to_string(folder.join("words.txt")).ok();
        measure(
            &mut criterion,
            &folder.file_name().unwrap().to_string_lossy(),
            &case(&folder),
            words,
        );
    }
    engines! { criterion,
        letters: "dobar dan prijatelju kako ste danas vreme je lepo u gradu beogradu",
            "a->а, b->б, d->д, e->е, g->г, i->и, j->ј, k->к, l->л, m->м, n->н, o->о, p->п, r->р, s->с, t->т, u->у, v->в";
        devoicing: "abtasten handtuch magst wegkommen endlich liebte sagbar radfahren und",
            "b -> p, d -> t, g -> k || _ [p | t | k | s | f | .#.]";
        irregulars: "went gone was were took taken brought thought caught walked sang spoken",
            "{went}:{go} | {gone}:{go} | {was}:{be} | {were}:{be} | {took}:{take} | {taken}:{take} | {brought}:{bring} | {thought}:{think} | {caught}:{catch} | {sang}:{sing} | {spoken}:{speak}";
        ambiguous: "banana cabbage abacus academy bacca",
            "a (->) o, b (->) p, c (->) k";
    }
    criterion.final_summary();
}
