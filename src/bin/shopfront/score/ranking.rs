//! Methods in the order of one measure, each tested against the best, and the tables that say so.

use clap::ValueEnum;

use super::measures::{Measure, Scores};
use super::number::figure;
use super::statistics::{holm, quantile, rank_sum_test, share_larger};

/// The chance of any false verdict in one table that is accepted.
const LEVEL: f64 = 0.05;
const RUN_DIGITS: usize = 7;
const SUMMARY_DIGITS: usize = 5;

/// A table, header first, and what a reader must know about it.
pub struct Listing {
    pub caption: String,
    pub rows: Vec<Vec<String>>,
    pub note: String,
}

pub struct Ranking<'a> {
    names: Vec<&'a str>,
    scores: &'a [Vec<Scores>],
    by: Measure,
    /// Each method's scores, negated where smaller is better.
    merits: Vec<Vec<f64>>,
    /// The methods, best first.
    pub order: Vec<usize>,
}

impl<'a> Ranking<'a> {
    pub fn new(names: Vec<&'a str>, scores: &'a [Vec<Scores>], by: Measure) -> Self {
        let sign = if by.larger_is_better() { 1.0 } else { -1.0 };
        let values = |runs: &Vec<Scores>| runs.iter().map(|run| run.get(by)).collect::<Vec<_>>();
        let merits: Vec<Vec<_>> =
            scores.iter().map(|runs| values(runs).iter().map(|value| sign * value).collect()).collect();
        // Equal medians are common where methods reach the optimum; the ranks then tell who does so more often.
        let all = merits.concat();
        let key =
            |(runs, merits): (_, &Vec<f64>)| [sign * quantile(&values(runs), 0.5) + 0.0, share_larger(merits, &all)];
        let keys: Vec<_> = scores.iter().zip(&merits).map(key).collect();
        let mut order: Vec<usize> = (0..names.len()).collect();
        order.sort_by(|&one, &other| {
            keys[other][0].total_cmp(&keys[one][0]).then(keys[other][1].total_cmp(&keys[one][1]))
        });
        Self { names, scores, by, merits, order }
    }

    pub fn values(&self, method: usize, measure: Measure) -> Vec<f64> {
        self.scores[method].iter().map(|run| run.get(measure)).collect()
    }

    /// Every measure of every run, in the order they were given.
    pub fn runs(&self) -> Listing {
        let mut rows = vec![header(&["front", "run"])];
        for (name, runs) in self.names.iter().zip(self.scores) {
            for (number, run) in (1_u64..).zip(runs) {
                let figures = Measure::value_variants().iter().map(|&measure| figure(run.get(measure), RUN_DIGITS));
                rows.push([name.to_string(), number.to_string()].into_iter().chain(figures).collect());
            }
        }
        Listing { caption: "Runs".into(), rows, note: String::new() }
    }

    pub fn medians(&self) -> Listing {
        let rows = self.order.iter().map(|&method| {
            let median = |&measure| figure(quantile(&self.values(method, measure), 0.5), SUMMARY_DIGITS);
            [self.names[method].to_string()].into_iter().chain(Measure::value_variants().iter().map(median)).collect()
        });
        let note = "Larger is better for points, hypervolume, hv-ratio, rho and sp, and smaller for the rest.".into();
        Listing { caption: "Medians".into(), rows: [header(&["method"])].into_iter().chain(rows).collect(), note }
    }

    /// The spread of the ranking measure, and the rank test.
    pub fn verdicts(&self) -> Listing {
        // The best is known only from these very runs, so the adjustment counts every pair that could have been tested.
        let count = self.order.len();
        let pairs = (0..count).flat_map(|one| (one + 1..count).map(move |other| (self.order[one], self.order[other])));
        let tests: Vec<_> = pairs.map(|(one, other)| rank_sum_test(&self.merits[one], &self.merits[other])).collect();
        let (adjusted, best) = (holm(&tests), &self.merits[self.order[0]]);

        let titles = ["method", "runs", "median", "q1", "q3", "min", "max", "wins", "p", "verdict"];
        let mut rows =
            vec![titles[..if count > 1 { titles.len() } else { 7 }].iter().map(ToString::to_string).collect()];
        for (place, &method) in self.order.iter().enumerate() {
            let values = self.values(method, self.by);
            let mut row = vec![self.names[method].to_string(), values.len().to_string()];
            row.extend([0.5, 0.25, 0.75, 0.0, 1.0].map(|share| figure(quantile(&values, share), SUMMARY_DIGITS)));
            if place > 0 {
                let (wins, p) = (share_larger(&self.merits[method], best), adjusted[place - 1]);
                let verdict = if p >= LEVEL {
                    "undecided"
                } else if wins < 0.5 {
                    "worse"
                } else {
                    "better"
                };
                row.extend([format!("{:.0}%", 100.0 * wins), figure(p, 2), verdict.into()]);
            } else if count > 1 {
                row.extend(["-", "-", "best"].map(String::from));
            }
            rows.push(row);
        }
        let better = if self.by.larger_is_better() { "larger" } else { "smaller" };
        let caption = format!("Ranked by {} ({better} is better)", self.by.name());
        Listing { caption, rows, note: self.test_note(tests.len()) }
    }

    fn test_note(&self, pairs: usize) -> String {
        if pairs == 0 {
            return String::new();
        }
        let mut note = format!(
            "wins: how often a run beats a run of the best. p: two-sided rank-sum test against the best{}; below {LEVEL} it decides.",
            if pairs > 1 { format!(",\nwith Holm's adjustment for all {pairs} pairs") } else { String::new() }
        );
        // Two samples that do not overlap have p = 2 / C(2n, n).
        let least_p = |runs: usize| (1..=runs).fold(2.0, |p, drawn| p * drawn as f64 / (runs + drawn) as f64);
        let needed = (1..).find(|&runs| least_p(runs) * (pairs as f64) < LEVEL).unwrap_or(0);
        if self.merits.iter().all(|runs| runs.len() < needed) {
            note += &format!("\nThese are too few runs to decide anything; it takes at least {needed} of each method.");
        }
        note
    }
}

fn header(first: &[&str]) -> Vec<String> {
    first
        .iter()
        .map(ToString::to_string)
        .chain(Measure::value_variants().iter().map(|measure| measure.name()))
        .collect()
}
