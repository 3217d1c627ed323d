use std::fmt::{Debug, Write};
use std::sync::mpsc::{Sender, channel};

use mies::Tracing;
use tracing::{Event, Metadata, Subscriber, field::Field, span};

use super::optimizer;

/// Sends each event as a line, without its times.
struct Lines(Sender<String>);

impl Subscriber for Lines {
    fn enabled(&self, metadata: &Metadata) -> bool {
        metadata.target() == "mies"
    }

    fn event(&self, event: &Event) {
        let mut line = event.metadata().level().to_string();
        event.record(&mut |field: &Field, value: &dyn Debug| match field.name() {
            "seconds" => {}
            "message" => write!(line, " {value:?}:").unwrap(),
            name => write!(line, " {name}={value:?}").unwrap(),
        });
        self.0.send(line).unwrap();
    }

    fn new_span(&self, _: &span::Attributes) -> span::Id {
        span::Id::from_u64(1)
    }

    fn record(&self, _: &span::Id, _: &span::Record) {}
    fn record_follows_from(&self, _: &span::Id, _: &span::Id) {}
    fn enter(&self, _: &span::Id) {}
    fn exit(&self, _: &span::Id) {}
}

#[test]
fn a_run_tells_its_story_in_events() {
    let (sender, lines) = channel();
    let results = [Ok(2.0), Err("diverged"), Ok(3.0)];
    tracing::subscriber::with_default(Lines(sender), || {
        let optimizer = optimizer(3).mu(3).lambda(3).observe(Tracing::new());
        optimizer.minimize_with(|_, trial| results[trial.id() as usize]).unwrap();
    });
    let expected = [
        "INFO run started: n_evals=0 n_components=2",
        "TRACE evaluated: id=0 values=[2.0] feasible=true",
        "INFO new best: id=0 value=2.0 n_evals=1",
        "WARN evaluation failed: id=1 error=\"diverged\"",
        "TRACE evaluated: id=2 values=[3.0] feasible=true",
        "DEBUG generation ended: generation=0 n_evals=3 n_failures=1 best=2.0",
        "INFO run ended: reason=the evaluations are used up n_evals=3 n_failures=1 best=2.0",
    ];
    assert_eq!(lines.try_iter().collect::<Vec<_>>(), expected);
}

#[test]
#[cfg(feature = "parallel")]
fn a_scoped_subscriber_gets_the_events_of_a_parallel_run_and_of_its_objective() {
    let story = |is_parallel| {
        let (sender, lines) = channel();
        let objective = |xs: &Vec<f64>| {
            tracing::info!(target: "mies", "simulated");
            xs[0]
        };
        tracing::subscriber::with_default(Lines(sender), || {
            let optimizer = optimizer(100).observe(Tracing::new());
            if is_parallel {
                optimizer.par_minimize(objective)
            } else {
                optimizer.minimize(objective)
            }
        })
        .unwrap();
        lines.try_iter().partition::<Vec<_>, _>(|line| line.contains("simulated"))
    };
    assert_eq!(story(true), story(false));
    assert_eq!(story(true).0.len(), 100);
}
