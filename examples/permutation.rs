//! A day in a paint shop: in which order to paint 24 jobs, which to send to a contractor, and how hot
//! to run the oven. The optimiser is told only what each field is.

use mies::prelude::*;

const JOBS: usize = 24;

#[derive(Genome, Clone, Debug)]
struct Day {
    #[mies(permutation)]
    order: [u8; JOBS],
    /// The contractor takes up to four.
    #[mies(choose = 0..=4)]
    sent_out: [bool; JOBS],
    /// A hotter oven is faster, and dearer.
    #[mies(range = 1.0..=2.0)]
    speed: f64,
}

struct Job {
    minutes: f64,
    due: f64,
    /// From 0 for white to 4 for black.
    shade: usize,
}

impl Day {
    fn painted(&self) -> impl Iterator<Item = usize> {
        self.order.iter().map(|&job| usize::from(job)).filter(|&job| !self.sent_out[job])
    }

    /// What delays, the contractor and the oven cost.
    fn costs(&self, jobs: &[Job]) -> [f64; 3] {
        let (mut now, mut shade, mut delay) = (0.0, 0_usize, 0.0);
        for job in self.painted().map(|job| &jobs[job]) {
            // Before a lighter paint, the booth must be cleaned.
            now += 8.0 * shade.saturating_sub(job.shade) as f64 + job.minutes / self.speed;
            delay += (now - job.due).max(0.0);
            shade = job.shade;
        }
        let sent_out = jobs.iter().zip(self.sent_out).filter(|(_, is_sent)| *is_sent);
        [
            delay,
            sent_out.map(|(job, _)| 20.0 + job.minutes).sum(),
            900.0 * (self.speed - 1.0).powi(2),
        ]
    }
}

fn main() -> mies::Result<()> {
    let rng = &mut Stream::new(1);
    let job = |_| Job {
        minutes: 10.0 + 30.0 * rng.uniform(),
        due: 60.0 + 420.0 * rng.uniform(),
        shade: rng.below(5),
    };
    let jobs: Vec<Job> = (0..JOBS).map(job).collect();
    let total = |day: &Day| day.costs(&jobs).iter().sum::<f64>();

    let mut usual =
        Day { order: std::array::from_fn(|job| job as u8), sent_out: [false; JOBS], speed: 1.5 };
    usual.order.sort_by_key(|&job| jobs[usize::from(job)].due as u32);
    println!("by due date: {:.0}", total(&usual));

    let found = Optimizer::new(Day::space()).seed(1).stop(stop::evals(30_000)).minimize(total)?;
    let best = found.best().expect("no evaluation fails").individual();
    let [delay, contractor, oven] = best.costs(&jobs);
    println!(
        "optimised:   {:.0} = {delay:.0} for delays + {contractor:.0} for the contractor + {oven:.0} for the oven",
        total(best)
    );
    println!("order:       {:?}", Vec::from_iter(best.painted()));
    println!("shades:      {:?}", Vec::from_iter(best.painted().map(|job| jobs[job].shade)));
    println!("sent out:    {:?}", Vec::from_iter((0..JOBS).filter(|&job| best.sent_out[job])));
    println!("speed:       {:.3}", best.speed);
    Ok(())
}
