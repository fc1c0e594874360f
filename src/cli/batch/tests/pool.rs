use std::sync::Barrier;
use std::sync::atomic::{AtomicU64, Ordering::SeqCst};

use crate::cli::batch::pool::*;
use std::ops::ControlFlow;
use std::thread;

fn results_of(weights: &[u64], threads: usize, work: impl Fn(usize) -> u64 + Sync) -> Vec<u64> {
    let mut results = Vec::new();
    run(weights, threads, work, |result| {
        results.push(result);
        ControlFlow::Continue(())
    });
    results
}

#[test]
fn light_jobs_run_together_and_arrive_in_order() {
    let all_started = Barrier::new(4);
    let work = |index| {
        all_started.wait();
        index as u64
    };
    assert_eq!(results_of(&[1; 8], 4, work), [0, 1, 2, 3, 4, 5, 6, 7]);
}

#[test]
fn heavy_jobs_stay_within_the_budget_or_run_alone() {
    let weights = [BUDGET / 2, BUDGET / 2, 3 * BUDGET, BUDGET / 3, BUDGET].repeat(20);
    let load = AtomicU64::new(0);
    let work = |index: usize| {
        load.fetch_add(weights[index], SeqCst);
        thread::yield_now();
        load.fetch_sub(weights[index], SeqCst)
    };
    let loads = results_of(&weights, 8, work);
    assert_eq!(loads.len(), weights.len());
    assert!(loads.iter().zip(&weights).all(|(&load, &own)| load <= BUDGET.max(own)));
}
