//! Files that are cut short or altered.

use mies::{ErrorKind, prelude::*};

use crate::file::{HEADER_LEN, Scratch, payloads, rewritten};
use crate::support::{Part, assert_same, cost, refused, run};

const EVALS: usize = 16;

fn optimizer() -> Optimizer<'static, Part> {
    run(EVALS).mu(4).lambda(4)
}

/// A run that was stopped twice, so that it has several frames of each kind.
fn saved() -> Vec<u8> {
    let file = Scratch::new();
    for evals in [3, 10, EVALS] {
        optimizer().stop(stop::evals(evals)).checkpoint(file.path()).minimize(cost).unwrap();
    }
    file.bytes()
}

/// Resumes, checks the result and what is saved of it, and says how many evaluations were kept.
fn n_kept(bytes: &[u8], unbroken: &Found<Part>) -> usize {
    let file = Scratch::holding(bytes);
    let mut study = optimizer().checkpoint(file.path()).start().unwrap();
    let n_kept = study.found().n_evals();
    study.run(|p, _| cost(p)).unwrap();
    assert_same(study.found(), unbroken);
    drop(study);
    assert_same(&Found::from_checkpoint(&Part::space(), file.path()).unwrap(), unbroken);
    n_kept
}

#[test]
fn a_file_cut_at_any_length_loses_only_its_last_frame() {
    let (bytes, unbroken) = (saved(), optimizer().minimize(cost).unwrap());
    let ends: Vec<_> = payloads(&bytes).iter().map(|payload| payload.end + 4).collect();
    let mut before = 0;
    for len in 0..=bytes.len() {
        let kept = n_kept(&bytes[..len], &unbroken);
        assert!(kept == before || kept > before && ends.contains(&len), "at {len} bytes");
        before = kept;
    }
    assert_eq!(before, EVALS);
}

#[test]
fn zeros_that_a_power_cut_leaves_are_a_torn_tail() {
    let (bytes, unbroken) = (saved(), optimizer().minimize(cost).unwrap());
    for len in (0..=bytes.len()).step_by(13).chain(1..=HEADER_LEN) {
        let padded = [&bytes[..len], &vec![0; bytes.len() + 50 - len]].concat();
        assert!(n_kept(&padded, &unbroken) >= n_kept(&bytes[..len], &unbroken));
    }
}

#[test]
fn any_flipped_byte_is_refused_and_the_file_left_as_it_is() {
    let (bytes, mut rng) = (saved(), Stream::new(1));
    for at in 0..bytes.len() {
        let mut altered = bytes.clone();
        altered[at] ^= (rng.bits() % 255 + 1) as u8;
        let file = Scratch::holding(&altered);
        let error = refused(optimizer().checkpoint(file.path()).start(), &[".mies"]);
        let message = error.to_string();
        assert!(message.contains("damaged") || at < HEADER_LEN && message.contains("newer"));
        assert_eq!((error.kind(), file.bytes()), (ErrorKind::Checkpoint, altered));
    }
}

#[test]
fn zeros_with_something_behind_them_are_no_empty_run() {
    let file = Scratch::holding(&[&[0; 100_000][..], &[1]].concat());
    refused(optimizer().checkpoint(file.path()).start(), &["not a checkpoint"]);
}

#[test]
fn all_before_any_damage_is_salvaged_and_the_run_goes_on_from_there() -> mies::Result<()> {
    let (bytes, unbroken) = (saved(), optimizer().minimize(cost)?);
    for payload in &payloads(&bytes)[1..] {
        let (mut flipped, start) = (bytes.clone(), payload.start - 8);
        flipped[payload.start] ^= 0x40;
        // The second has right checksums around a record of no known kind.
        for altered in [rewritten(&flipped, |_| {}), flipped] {
            let (damaged, new) = (Scratch::holding(&altered), Scratch::new());
            let read = Found::from_checkpoint(&Part::space(), damaged.path());
            refused(read, &["`Found::salvage_checkpoint`"]);
            let found = Found::salvage_checkpoint(&Part::space(), damaged.path(), new.path())?;
            assert_eq!((damaged.bytes(), &new.bytes()[..]), (altered, &bytes[..start]));
            assert_eq!(n_kept(&new.bytes(), &unbroken), found.n_evals());
        }
    }
    Ok(())
}

#[test]
fn a_salvage_overwrites_nothing_and_leaves_no_file_that_it_cannot_fill() {
    let (bytes, space) = (saved(), Part::space());
    let (file, notes, new) = (Scratch::holding(&bytes), Scratch::holding(b"notes"), Scratch::new());
    for taken in [&file, &notes] {
        refused(Found::salvage_checkpoint(&space, file.path(), taken.path()), &["another file"]);
    }
    assert_eq!((file.bytes(), notes.bytes()), (bytes.clone(), b"notes".into()));

    let other = Space::reals(&[0.0], &[1.0]).unwrap();
    refused(Found::salvage_checkpoint(&other, file.path(), new.path()), &["another space"]);
    let torn = Scratch::holding(&bytes[..HEADER_LEN + 9]);
    refused(Found::salvage_checkpoint(&space, torn.path(), new.path()), &["nothing can be"]);
    assert!(!new.path().exists());
}

#[test]
fn nonsense_under_right_checksums_is_refused_or_runs_to_the_end() {
    let (bytes, mut rng) = (saved(), Stream::new(2));
    let mut n_refused = 0;
    for at in payloads(&bytes).into_iter().flatten() {
        let mut altered = bytes.clone();
        altered[at] = rng.bits() as u8;
        let altered = rewritten(&altered, |_| {});
        let file = Scratch::holding(&altered);
        match optimizer().stop(stop::evals(EVALS + 5)).checkpoint(file.path()).start() {
            Ok(mut study) => {
                study.run(|p, _| cost(p)).unwrap();
                assert_eq!(study.found().n_evals(), EVALS + 5);
            }
            Err(error) => {
                assert_eq!(
                    (error.kind(), file.bytes()),
                    (ErrorKind::Checkpoint, altered),
                    "{error}"
                );
                n_refused += 1;
            }
        }
    }
    assert!(n_refused > 100);
}

#[test]
fn both_readers_pass_over_a_held_result_that_no_trial_waits_for() -> mies::Result<()> {
    const HELD: u8 = 6;
    let bytes = saved();
    let whole = Found::from_checkpoint(&Part::space(), Scratch::holding(&bytes).path())?;
    for id in [0, 127] {
        let mut frame = bytes[..HEADER_LEN].to_vec();
        frame.extend([0; 12]);
        let failure = [HELD, id, 0, 0, 0, 0, 0, 1, b'x'];
        let frame = rewritten(&frame, |payload| payload.extend(failure));
        let file = Scratch::holding(&[&bytes, &frame[HEADER_LEN..]].concat());

        let read = Found::from_checkpoint(&Part::space(), file.path())?;
        let resumed = optimizer().checkpoint(file.path()).start()?.finish()?;
        assert_same(&read, &whole);
        assert_same(&resumed, &whole);
    }
    Ok(())
}
