//! Three hosts that talk over TCP, each a network namespace of this machine.

use std::collections::BTreeSet;
use std::os::unix::fs::PermissionsExt;
use std::process::{self, Command, Stdio};
use std::{fs, path::Path, thread, time::Duration};

use mies::prelude::*;

use crate::job::{Job, stderr};
use crate::{Params, cost, note, numbers, optimizer, save, transcript};

const SUBNET: &str = "10.77.0";

/// Hosts `SUBNET.1` to `SUBNET.3`, on a bridge in the first. Nothing joins them to another network.
struct Hosts(String);

fn shell(script: &str) {
    let output = Command::new("sh").args(["-ec", script]).output().unwrap();
    assert!(output.status.success(), "{script}\n{}", stderr(&output));
}

impl Hosts {
    fn new() -> Self {
        let hosts = Self(format!("mies-{}", process::id()));
        let name = &hosts.0;
        shell(&format!(
            "for i in 1 2 3; do ip netns add {name}-$i; ip -n {name}-$i link set lo up; done
             ip -n {name}-1 link add net type bridge
             for i in 2 3; do
                 ip -n {name}-1 link add to$i type veth peer name net netns {name}-$i
                 ip -n {name}-1 link set to$i master net up
             done
             for i in 1 2 3; do
                 ip -n {name}-$i address add {SUBNET}.$i/24 dev net
                 ip -n {name}-$i link set net up
             done"
        ));
        hosts
    }

    /// Sets the link to the third host `up` or `down`.
    fn link(&self, state: &str) {
        shell(&format!("ip -n {}-1 link set to3 {state}", self.0));
    }

    /// A job with rank 0 on the first host, and two workers on each of the others.
    fn mpirun(&self, job: &Job) -> Command {
        // It stands in for ssh. Open MPI tells hosts apart by their names.
        let login = job.folder.join("login");
        let script = format!(
            "#!/bin/sh\ni=${{1##*.}}; shift\n\
             exec ip netns exec {}-$i unshare --uts sh -c \"hostname host$i; $*\"\n",
            self.0
        );
        fs::write(&login, script).unwrap();
        fs::set_permissions(&login, fs::Permissions::from_mode(0o755)).unwrap();
        let hosts = format!("{SUBNET}.1:1,{SUBNET}.2:2,{SUBNET}.3:2");
        let first = format!("{}-1", self.0);
        let mut command = job.command(
            "ip",
            &[
                "netns",
                "exec",
                &first,
                "mpirun",
                "--timeout",
                "120",
                "--bind-to",
                "none",
                "--host",
                &hosts,
            ],
        );
        command.env("OMPI_MCA_plm", "rsh").env("OMPI_MCA_plm_rsh_agent", login);
        command.env("OMPI_MCA_plm_rsh_no_tree_spawn", "1").env("OMPI_MCA_routed", "direct");
        command.env("OMPI_MCA_btl", "self,tcp");
        command.env("OMPI_MCA_oob_tcp_if_include", "net").env("OMPI_MCA_btl_tcp_if_include", "net");
        command.stdout(Stdio::null());
        command
    }

    /// Ends the processes on the hosts, as a scheduler does with a job's.
    fn clear(&self) {
        shell(&format!(
            "for i in 1 2 3; do ip netns pids {}-$i; done | xargs -r kill -9 || true",
            self.0
        ));
    }
}

impl Drop for Hosts {
    fn drop(&mut self) {
        self.clear();
        shell(&format!("for i in 1 2 3; do ip netns delete {}-$i || true; done", self.0));
    }
}

fn wait_until(is_so: impl Fn() -> bool) {
    let naps = (0..6_000).map(|_| thread::sleep(Duration::from_millis(10)));
    assert!(naps.into_iter().any(|()| is_so()), "a minute has passed");
}

#[test]
#[ignore = "needs root and iproute2"]
fn a_cut_link_stalls_the_run_until_it_is_mended_or_the_job_starts_again_and_nothing_is_lost() {
    let job = Job::of(|| {
        save(&optimizer(120).checkpoint("run.mies").mpi_minimize_with(|p, trial| {
            note("evaluated", trial.id());
            // Each of the four workers waits here, in the fifth generation.
            if (48..52).contains(&trial.id()) {
                note("waiting", trial.id());
                wait_until(|| Path::new("cut").exists());
            }
            cost(p)
        })?)
    });
    let (hosts, checkpoint) = (Hosts::new(), job.folder.join("run.mies"));
    let saved = || -> BTreeSet<u64> {
        let found = Found::from_checkpoint(&Params::space(), &checkpoint).unwrap();
        found.evaluations().map(|e| e.id()).collect()
    };
    for is_mended in [true, false] {
        let mut mpirun = hosts.mpirun(&job).spawn().unwrap();
        let waiting = || fs::read_to_string(job.folder.join("waiting")).unwrap_or_default();
        wait_until(|| waiting().lines().count() == 4);
        hosts.link("down");
        fs::write(job.folder.join("cut"), "").unwrap();

        // The two workers that are left finish the generation, bar the two trials behind the cut.
        wait_until(|| saved().len() == 58);
        thread::sleep(Duration::from_millis(500));
        let before = saved();
        assert!(before.len() == 58 && mpirun.try_wait().unwrap().is_none());
        if !is_mended {
            hosts.clear();
            assert!(!mpirun.wait().unwrap().success());
        }
        job.take("evaluated");
        hosts.link("up");
        if !is_mended {
            mpirun = hosts.mpirun(&job).spawn().unwrap();
        }
        assert!(mpirun.wait().unwrap().success());

        let after = numbers(&job.take("evaluated"));
        assert!(after.is_disjoint(&before) && after.len() == if is_mended { 60 } else { 62 });
        assert_eq!(job.take("found"), transcript(&optimizer(120).minimize(cost).unwrap()));
        for name in ["run.mies", "waiting", "cut"] {
            fs::remove_file(job.folder.join(name)).unwrap();
        }
    }
}
