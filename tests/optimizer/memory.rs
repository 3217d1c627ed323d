//! Runs that outgrow a cap on the memory. The test starts itself again under that cap.
#![cfg(target_os = "linux")]

use std::{env, process::Command};

use mies::{ErrorKind, prelude::*};

use crate::support::refused;

const IS_CAPPED: &str = "MIES_TEST_CAPPED";

fn reals(n: usize) -> Optimizer<'static, Vec<f64>> {
    let space = Space::reals(&vec![0.0; n], &vec![1.0; n]).unwrap();
    Optimizer::new(space).stop(stop::evals(usize::MAX))
}

#[test]
fn what_does_not_fit_is_an_error_and_no_abort() -> mies::Result<()> {
    if env::var_os(IS_CAPPED).is_none() {
        let output = Command::new("sh")
            .args(["-c", r#"ulimit -v 400000; exec "$@""#, "sh"])
            .arg(env::current_exe()?)
            .args(["--exact", std::thread::current().name().unwrap()])
            .env(IS_CAPPED, "")
            .output()?;
        assert!(String::from_utf8_lossy(&output.stdout).contains("1 passed"), "{output:?}");
        return Ok(());
    }
    let at_once = [
        reals(100).lambda(1 << 24),
        reals(100).mu(10).lambda(1 << 24),
        reals(100).mu(1 << 24).strategy(Strategy::SelfAdaptive),
        reals(100).mu(10).lambda(1 << 24).offspring(pipeline!(random >> gauss(sdev = 0.1))),
        reals(20_000).strategy(Strategy::Differential),
        reals(1_000_000),
    ];
    for optimizer in at_once {
        let error = refused(optimizer.start(), &["cannot allocate", "`lambda`"]);
        assert_eq!(error.kind(), ErrorKind::Limit);
    }

    #[derive(Genome, Clone)]
    struct Bits(Vec<bool>);
    let narrow =
        Optimizer::new(Bits::space().with_len("0", 10_000)?).offspring(pipeline!(random >> unif));
    narrow.mu(10).lambda(2_000).stop(stop::evals(1)).minimize(|bits| f64::from(bits.0[0]))?;

    let offspring = pipeline!(random >> gauss(sdev = 0.1));
    let mut growing = reals(20_000).offspring(offspring).start()?;
    refused(growing.run(|x, _| x[0]), &["cannot allocate", "`constant_memory`"]);
    assert!(growing.found().n_evals() > 500);
    Ok(())
}
