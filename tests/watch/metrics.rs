use std::path::{Path, PathBuf};
use std::time::SystemTime;

use mies::metrics::{Snapshot, best_y, hypervolume, regret, worst_y};
use mies::{ErrorKind, prelude::*};

use super::{imported, optimizer};

type Tracker = MetricsTracker<Vec<f64>>;

fn tracker() -> Tracker {
    let mut tracker = Tracker::new();
    tracker.add_metric("best", best_y).unwrap().add_metric("worst", worst_y).unwrap();
    tracker
}

fn table(tracker: &Tracker) -> Vec<String> {
    tracker.rows().map(|row| format!("{row:?}")).collect()
}

fn fresh_path(name: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("metrics-{name}.mies"));
    let _ = std::fs::remove_file(&path);
    path
}

#[test]
fn built_in_metrics_agree_with_celecx_in_either_direction() {
    let data: serde_json::Value =
        serde_json::from_str(include_str!("../data/metrics.json")).unwrap();
    for case in data["cases"].as_array().unwrap() {
        for (direction, sign) in [(Min, 1.0), (Max, -1.0)] {
            let values = case["archive_y"].as_array().unwrap().iter();
            let values: Vec<_> = values.map(|y| sign * y.as_f64().unwrap()).collect();
            let mut tracker = tracker();
            tracker.add_metric("regret", regret(sign * case["optimum"].as_f64().unwrap())).unwrap();
            let row = tracker.log_batch(&imported(&values, direction));
            let expected = |name: &str| case["expected"][name].as_f64().unwrap();
            assert_eq!(row.n_evals(), values.len());
            assert_eq!(row.get("best"), Some(sign * expected("best_y")));
            assert_eq!(row.get("worst"), Some(sign * expected("worst_y")));
            assert!((row.get("regret").unwrap() - expected("regret")).abs() < 1e-12);
        }
    }
}

#[test]
fn only_feasible_evaluations_count_and_none_is_no_failure() {
    let results = [(9.0, 1.0), (f64::NAN, 0.0), (2.0, 0.0), (5.0, -1.0), (-7.0, 3.0)];
    let mut study = optimizer(5).start().unwrap();
    let mut tracker = tracker();
    for (y, g) in results {
        let id = study.ask().unwrap().id();
        study.tell(id, constrained(y, g)).unwrap();
        tracker.log_batch(study.found());
    }
    assert_eq!(tracker.history("best").unwrap(), [None, None, Some(2.0), Some(2.0), Some(2.0)]);
    assert_eq!(tracker.history("worst").unwrap(), [None, None, Some(2.0), Some(5.0), Some(5.0)]);
    assert_eq!(tracker.warnings().count(), 0);
}

#[test]
fn the_hypervolume_is_in_the_users_sign() {
    let runs = [(vec![0.0, 0.0], [1.0, 2.0]), (vec![0.5, 0.0], [3.0, 5.0])];
    let found = optimizer(0).directions([Min, Max]).evaluated(runs).optimize(|_| [0.0; 2]).unwrap();
    let mut tracker = Tracker::new();
    tracker.add_metric("volume", hypervolume([4.0, 0.0])).unwrap();
    tracker.add_metric("misshapen", hypervolume([4.0])).unwrap();
    let values: Vec<_> = tracker.log_batch(&found).values().collect();
    assert_eq!(values, [("volume", Some(3.0 * 2.0 + 1.0 * 3.0)), ("misshapen", None)]);
    assert!(tracker.warnings().next().unwrap().contains("1 values for 2 objectives"));
}

#[test]
fn an_observer_logs_each_generation_and_the_unfinished_last() {
    let (mut tracker, started) = (tracker(), SystemTime::now());
    assert!(tracker.latest().is_none());
    let found = optimizer(35).observe(&mut tracker).minimize(|x| x[0]).unwrap();
    let rows: Vec<_> = tracker.rows().map(|row| (row.batch_nr(), row.n_evals())).collect();
    assert_eq!(rows, [(1, 10), (2, 20), (3, 30), (4, 35)]);
    for row in tracker.rows() {
        let so_far = || found.evaluations().take(row.n_evals()).map(|e| e.value());
        assert_eq!(row.get("best"), so_far().reduce(f64::min));
        assert_eq!(row.get("worst"), so_far().reduce(f64::max));
        assert!((started..=SystemTime::now()).contains(&row.timestamp()));
    }
    assert_eq!(
        [0, 2, 5].map(|nr| tracker.batch(nr).map(|row| row.n_evals())),
        [None, Some(20), None]
    );

    let mut lean = self::tracker();
    optimizer(5_000).constant_memory().observe(&mut lean).minimize(|x| x[0]).unwrap();
    tracker.clear();
    optimizer(5_000).observe(&mut tracker).minimize(|x| x[0]).unwrap();
    assert_eq!(
        (lean.n_batches(), lean.latest().unwrap().get("worst")),
        (500, tracker.latest().unwrap().get("worst"))
    );
}

/// A number that depends on most of what a run has found.
fn digest(now: &Snapshot<'_, Vec<f64>>) -> f64 {
    let found = now.found();
    let ids =
        found.population().chain(found.front()).chain(found.last_generation()).map(|e| e.id());
    let counts = found.n_evals() + 7 * found.n_failures() + 1_000 * found.n_generations();
    let births: usize = found.evaluations().map(|e| e.generation()).sum();
    (ids.sum::<u64>() as usize + counts + births) as f64 + best_y(now).unwrap_or(0.0)
}

#[test]
fn backfill_gives_what_logging_would_have() {
    let objective = |x: &Vec<f64>| {
        if x[1] > 0.8 { Err("steep") } else { Ok(constrained([x[0], x[1] - x[0]], x[1])) }
    };
    let warm = [(vec![0.0, 0.0], constrained([0.0, 0.0], 0.0))];
    for optimizer in [optimizer(95), optimizer(95).noisy(), optimizer(95).evaluated(warm)] {
        let mut tracker = Tracker::new();
        tracker.add_metric("live", digest).unwrap();
        let mut study = optimizer.start().unwrap();
        while let trials @ [_, ..] = &Vec::from_iter(std::iter::from_fn(|| study.ask()))[..] {
            for trial in trials.iter().rev() {
                study.tell(trial.id(), objective(trial.individual())).unwrap();
                if trial.id() % 4 == 0 {
                    tracker.log_batch(study.found());
                }
            }
        }
        tracker.add_metric("late", digest).unwrap();
        assert!(tracker.history("late").unwrap().iter().all(Option::is_none));
        tracker.backfill("late", &study.finish().unwrap()).unwrap();
        assert_eq!(tracker.history("late").unwrap(), tracker.history("live").unwrap());
        assert!(tracker.n_batches() > 20);
    }
}

#[test]
fn backfill_refuses_results_that_lack_the_past() {
    let mut tracker = tracker();
    optimizer(30).observe(&mut tracker).minimize(|x| x[0]).unwrap();
    let before = table(&tracker);
    for (other, cause) in [(optimizer(20), "this run"), (optimizer(30).constant_memory(), "memory")]
    {
        let error = tracker.backfill("best", &other.minimize(|x| x[1]).unwrap()).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
    assert_eq!(table(&tracker), before);
}

#[test]
fn metrics_come_and_go_and_see_the_extra_data() {
    let found = imported(&[3.0], Min);
    let mut tracker = MetricsTracker::with_extra(10.0);
    for name in ["a", "b", "c"] {
        tracker.add_metric(name, |now| best_y(now).map(|best| best + now.extra())).unwrap();
    }
    tracker.log_batch(&found);
    tracker.remove_metric("a").unwrap();
    tracker.remove_metric_keep_data("b").unwrap();
    *tracker.extra_mut() = 20.0;
    tracker.log_batch(&found);
    assert_eq!(tracker.metric_names().collect::<Vec<_>>(), ["c"]);
    assert_eq!(tracker.history("b").unwrap(), [Some(13.0), None]);
    assert_eq!(tracker.history("c").unwrap(), [Some(13.0), Some(23.0)]);
    assert_eq!(
        tracker.history("a").unwrap_err().to_string(),
        r#"there is no metric `a`; the table has ["b", "c"]"#
    );
    assert!(tracker.backfill("b", &found).is_err());

    tracker.clear();
    let row = tracker.log_batch(&found);
    assert_eq!((row.batch_nr(), row.values().collect::<Vec<_>>()), (1, vec![("c", Some(23.0))]));
}

#[test]
fn reserved_taken_and_blank_names_are_refused() {
    let mut tracker = tracker();
    for name in ["batch_nr", "n_evals", "timestamp", "best", " "] {
        let error = tracker.add_metric(name, |_| 0.0).unwrap_err();
        assert!(error.kind() == ErrorKind::Parameter && error.to_string().contains(name));
    }
    assert_eq!(tracker.metric_names().collect::<Vec<_>>(), ["best", "worst"]);
}

#[test]
fn a_failing_metric_leaves_a_gap_and_a_warning_and_the_run_goes_on() {
    let mut tracker = Tracker::new();
    let moody = |now: &Snapshot<'_, Vec<f64>>| match now.found().n_generations() {
        2 => Err("no data"),
        3 => panic!("out of range"),
        4 => Ok(f64::NAN),
        n => Ok(1.0 / n as f64),
    };
    tracker.add_metric("moody", moody).unwrap();
    assert_eq!(optimizer(50).observe(&mut tracker).minimize(|x| x[0]).unwrap().n_evals(), 50);
    assert_eq!(tracker.history("moody").unwrap(), [Some(1.0), None, None, None, Some(0.2)]);
    let summary = "\
5 batches, 50 evaluations
             first       latest       lowest      highest
moody            1          0.2          0.2            1
warning: metric `moody` failed 3 times, first in batch 2: no data";
    assert_eq!(tracker.to_string(), summary);
}

#[test]
fn the_history_survives_resumes() {
    let path = fresh_path("resume");
    let run = |n_evals, tracker: &mut Tracker| {
        optimizer(n_evals).checkpoint(&path).observe(tracker).minimize(|x| x[0]).unwrap();
    };
    let mut unbroken = tracker();
    optimizer(75).observe(&mut unbroken).minimize(|x| x[0]).unwrap();

    let (mut reused, mut new) = (tracker(), tracker());
    run(33, &mut reused);
    let timestamp = reused.batch(1).unwrap().timestamp();
    run(50, &mut reused);
    assert_eq!(table(&reused), table(&unbroken)[..5]);
    for _ in 0..2 {
        run(75, &mut new);
        assert_eq!(table(&new), table(&unbroken));
    }
    assert_eq!(new.batch(1).unwrap().timestamp(), timestamp);

    let mut changed = Tracker::new();
    changed.add_metric("new", |_| 1.0).unwrap().add_metric("worst", worst_y).unwrap();
    run(90, &mut changed);
    let gaps = |name| changed.history(name).unwrap().iter().filter(|y| y.is_none()).count();
    assert_eq!(["new", "worst", "best"].map(gaps), [7, 0, 2]);
}

#[test]
fn imported_results_count_before_and_after_a_resume() {
    let path = fresh_path("imported");
    let run = |n_evals| {
        let (mut tracker, warm) = (tracker(), [0.1, 0.2, 0.3].map(|x| (vec![x, 0.0], x)));
        let optimizer = optimizer(n_evals).evaluated(warm).checkpoint(&path);
        optimizer.observe(&mut tracker).minimize(|x| x[0]).unwrap();
        tracker.rows().map(|row| row.n_evals()).collect::<Vec<_>>()
    };
    assert_eq!(run(17), [10, 20]);
    assert_eq!(run(30), [10, 20, 30, 33]);
}

#[test]
fn a_checkpoint_grows_by_the_same_for_each_batch() {
    let len = |n_evals| {
        let path = fresh_path("size");
        optimizer(n_evals).checkpoint(&path).observe(tracker()).minimize(|x| x[0]).unwrap();
        path.metadata().unwrap().len()
    };
    assert!(len(4_000) < 5 * len(1_000));
}

#[test]
fn notes_in_format_1_are_read_and_others_refused() {
    // A row as release 0.1 wrote it, after 2 imported results and 10 evaluations.
    let mut note = vec![1, 0, 1, 12, 1, 10, 0xc0, 0x84, 0x3d, 4];
    note.extend(b"best".iter().chain(&2.5_f64.to_le_bytes()));
    let mut tracker = tracker();
    tracker.restore(&note).unwrap();
    assert_eq!(
        table(&tracker),
        ["Row { batch_nr: 1, n_evals: 12, best: Some(2.5), worst: None, .. }"]
    );
    let since = tracker.latest().unwrap().timestamp().duration_since(SystemTime::UNIX_EPOCH);
    assert_eq!(since.unwrap().as_secs_f64(), 1.0);

    assert!(tracker.restore(&note[..note.len() - 1]).is_err());
    note[0] = 2;
    assert!(tracker.restore(&note).unwrap_err().to_string().contains("format 2"));
}

#[cfg(feature = "csv")]
#[test]
fn the_csv_has_exact_values_and_its_names_stay_text() {
    let mut tracker = Tracker::new();
    for (name, value) in
        super::TRICKY.into_iter().zip([Some(0.1 + 0.2), None, Some(-3.0), Some(1e-300)])
    {
        tracker.add_metric(name, move |_| value).unwrap();
    }
    optimizer(10).observe(&mut tracker).minimize(|x| x[0]).unwrap();
    let mut file = Vec::new();
    tracker.write_csv(&mut file).unwrap();

    let mut reader = csv::Reader::from_reader(&file[..]);
    let [a, b, c, _] = super::TRICKY;
    assert_eq!(
        reader.headers().unwrap(),
        vec!["batch_nr", "n_evals", "timestamp", a, b, c, "'=1+1"]
    );
    let row = reader.records().next().unwrap().unwrap();
    assert_eq!(row, vec!["1", "10", &row[2], "0.30000000000000004", "", "-3.0", "1e-300"]);
    assert_eq!(humantime::parse_rfc3339(&row[2]).unwrap(), tracker.latest().unwrap().timestamp());
}

#[test]
fn a_metric_may_be_a_count() {
    let mut tracker = Tracker::new();
    tracker.add_metric("results", |now| now.found().evaluations().count()).unwrap();
    assert_eq!(tracker.log_batch(&imported(&[4.0, 2.0, 7.0], Min)).get("results"), Some(3.0));
}
