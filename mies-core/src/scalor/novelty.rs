use alloc::vec::Vec;

use crate::{
    Allowed, Family, RandomSource, Result, Run,
    check::Node,
    error::{refill, reserve},
    run::Request,
    stage::{Binder, Stage},
};

/// `novelty`: the mean [`distance`](crate::Space::distance) to the `k` nearest others (Lehman and
/// Stanley 2011), from 0 to 1, whatever the fitness. It takes n² distances, and O(n) memory.
///
/// - `k = 15`, from 1 up. With fewer others it takes them all, and who is alone scores 0.
///
/// It keeps no archive: add past individuals to the population. To measure behaviours in place of
/// genomes, prime it on a space of behaviours.
///
/// ```
/// # use mies::prelude::*;
/// let mut novelty = pipeline!(novelty(k = 2)).prime(&Space::reals(&[0.0], &[8.0])?)?;
/// let scores = novelty.scale(&[vec![0.0], vec![2.0], vec![8.0]], &[0; 3], &mut Stream::new(1))?;
/// assert_eq!(scores, [0.625, 0.5, 0.875]);
/// # Ok::<(), mies::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Novelty {
    k: usize,
    /// The bits of one individual's distances, which have their order.
    distances: Vec<u64>,
}

impl Default for Novelty {
    fn default() -> Self {
        Self { k: 15, distances: Vec::new() }
    }
}

impl Novelty {
    /// The mean distance to the 15 nearest.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the number of neighbours.
    pub fn k(self, k: usize) -> Self {
        Self { k, ..self }
    }
}

impl Stage for Novelty {
    const NODE: Node<'static> = Node::new("novelty", Family::Scalor);

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        binder.will_measure()?;
        binder.param("k", &mut self.k, Allowed::COUNT)
    }
}

impl<G> Run<G> for Novelty {
    fn answer(&mut self, request: Request<G>, _: &mut impl RandomSource) -> Result<()> {
        let Request::Scale { pool, out } = request else { return request.misplaced() };
        pool.check_values("novelty")?;
        reserve(&mut self.distances, pool.len())?;
        refill(out, pool.len(), 0.0)?;
        for (place, score) in out.iter_mut().enumerate() {
            let own = pool.individual(place);
            let distance = |other| pool.space.distance(own, pool.individual(other)).to_bits();
            self.distances.clear();
            self.distances.extend((0..place).chain(place + 1..pool.len()).map(distance));
            *score = mean_of_least(&mut self.distances, self.k);
        }
        Ok(())
    }
}

fn mean_of_least(distances: &mut [u64], k: usize) -> f64 {
    let k = k.min(distances.len());
    if k == 0 {
        return 0.0;
    }
    distances.select_nth_unstable(k - 1);
    // The selection leaves them in an order that may change with Rust's release, and the sum with it.
    distances[..k].sort_unstable();
    distances[..k].iter().copied().map(f64::from_bits).sum::<f64>() / k as f64
}
