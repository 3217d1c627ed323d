//! Volumes in three objectives, called x, y and z, by a plane that sweeps down along z.
//!
//! All points are finite, above the nadir, and sorted by falling z. Volumes are sums of boxes, so
//! a small contribution is not lost in the difference of two large volumes.

use super::points::reset;
use super::sort::Sorter;
use super::successor::Successors;
use alloc::vec::Vec;

pub(super) type Point = [f64; 3];

/// A stretch of x in the plane, from the strip on its left up to its own `x`.
#[derive(Clone, Copy, Debug)]
struct Strip {
    x: f64,
    /// The highest y that is covered here, and the highest that is covered twice.
    top: f64,
    floor: f64,
    /// The z since which the strip is as it is.
    since: f64,
    /// The point that alone covers what lies between `floor` and `top`.
    owner: u32,
    left: u32,
}

/// The plane, as strips at the places of the points in the order of x, between two end marks.
#[derive(Clone, Debug, Default)]
pub(super) struct Plane {
    sorter: Sorter,
    places: Vec<u32>,
    strips: Vec<Strip>,
    live: Successors,
}

impl Plane {
    /// Makes room for this many points.
    pub fn reserve(&mut self, len: usize) {
        self.sorter.reserve(len);
        reset(&mut self.places, len);
        reset(&mut self.strips, len + 2);
        self.live.reset(len + 1);
    }

    fn start(&mut self, points: &[Point], nadir: Point) {
        let len = points.len();
        self.places.resize(len, 0);
        for (index, &point) in self.sorter.descending(len, |i| points[i][0]).iter().enumerate() {
            self.places[point as usize] = (len - index) as u32;
        }
        let [x, y, z] = nadir;
        self.strips.clear();
        self.strips.resize(len + 2, Strip { x, top: y, floor: y, since: z, owner: 0, left: 0 });
        self.strips[0].top = f64::INFINITY;
        self.strips[0].floor = f64::INFINITY;
        self.live.reset(len + 1);
    }

    /// The hypervolume (Beume et al. 2009).
    pub fn volume(&mut self, points: &[Point], nadir: Point) -> f64 {
        self.start(points, nadir);
        let mut volume = 0.0;
        for (&[x, y, z], &place) in points.iter().zip(&self.places) {
            let right = self.live.after(place as usize);
            let Strip { top: mut covered, mut left, .. } = self.strips[right];
            if covered >= y {
                continue;
            }
            let (mut area, mut edge) = (0.0, x);
            loop {
                let strip = self.strips[left as usize];
                area += (edge - strip.x) * (y - covered);
                if strip.top > y {
                    break;
                }
                self.live.remove(left as usize);
                (edge, covered, left) = (strip.x, strip.top, strip.left);
            }
            let strip = &mut self.strips[place as usize];
            (strip.x, strip.top, strip.left) = (x, y, left);
            self.strips[right].left = place;
            self.live.insert(place as usize);
            volume += area * (z - nadir[2]);
        }
        volume
    }

    /// Adds to `out` the volume that each point alone covers. These are the boxes of Emmerich and
    /// Fonseca (2011) in one list for all points, which lets dominated points take their share.
    pub fn contributions(&mut self, points: &[Point], nadir: Point, out: &mut [f64]) {
        self.start(points, nadir);
        let Self { places, strips, live, .. } = self;
        let mut close = |strip: Strip, from: f64, z: f64| {
            let (width, height, depth) = (strip.x - from, strip.top - strip.floor, strip.since - z);
            if width.min(height).min(depth) > 0.0 {
                out[strip.owner as usize] += width * height * depth;
            }
        };
        for (point, (&[x, y, z], &place)) in points.iter().zip(&*places).enumerate() {
            let mut right = live.after(place as usize);
            if strips[right].floor >= y {
                continue;
            }
            let mut at = place as usize;
            strips[at] = Strip { x, ..strips[right] };
            strips[right].left = place;
            live.insert(at);
            let mut last_top = None;
            while strips[at].floor < y {
                let old = strips[at];
                close(old, strips[old.left as usize].x, z);
                if last_top == Some(old.top) {
                    // Alike but for their floors, which the new point levels.
                    strips[right].left = old.left;
                    live.remove(at);
                } else {
                    strips[at] = if y > old.top {
                        Strip { top: y, floor: old.top, since: z, owner: point as u32, ..old }
                    } else {
                        Strip { floor: y, since: z, ..old }
                    };
                    (right, last_top) = (at, Some(old.top));
                }
                at = old.left as usize;
            }
        }
        let mut at = strips[points.len() + 1].left as usize;
        while at != 0 {
            let strip = strips[at];
            at = strip.left as usize;
            close(strip, strips[at].x, nadir[2]);
        }
    }
}

/// The part of one point's rectangle in the plane that others have not covered yet.
#[derive(Clone, Debug, Default)]
pub(super) struct Corner {
    /// The other points strictly inside it, by rising x and falling y.
    steps: Vec<[f64; 2]>,
}

impl Corner {
    /// Makes room for this many other points.
    pub fn reserve(&mut self, len: usize) {
        reset(&mut self.steps, len);
    }

    /// The volume that `point` covers and `others` do not, or `None` if one of them covers it.
    pub fn exclusive(&mut self, point: Point, others: &[Point], nadir: Point) -> Option<f64> {
        let [x, y, mut z] = point;
        let (above, below) = others.split_at(others.partition_point(|other| other[2] >= z));
        let [mut left, mut bottom, _] = nadir;
        for other in above {
            left = higher(left, if other[1] >= y { other[0] } else { nadir[0] });
            bottom = higher(bottom, if other[0] >= x { other[1] } else { nadir[1] });
        }
        if left >= x {
            return None;
        }
        self.steps.clear();
        for other in above.iter().filter(|other| (other[0] > left) & (other[1] > bottom)) {
            self.add(other[0], other[1]);
        }
        let mut volume = 0.0;
        for other in below {
            if (other[0] <= left) | (other[1] <= bottom) {
                continue;
            }
            volume += self.area([left, bottom], [x, y]) * (z - other[2]);
            z = other[2];
            match (other[0] >= x, other[1] >= y) {
                (true, true) => return Some(volume),
                (true, false) => bottom = other[1],
                (false, true) => left = other[0],
                (false, false) => self.add(other[0], other[1]),
            }
        }
        Some(volume + self.area([left, bottom], [x, y]) * (z - nadir[2]))
    }

    fn add(&mut self, x: f64, y: f64) {
        let end = self.steps.partition_point(|step| step[0] < x);
        if self.steps.get(end).is_some_and(|step| step[1] >= y) {
            return;
        }
        let start = self.steps[..end].partition_point(|step| step[1] > y);
        if start == end {
            self.steps.insert(end, [x, y]);
        } else {
            self.steps[start] = [x, y];
            self.steps.drain(start + 1..end);
        }
    }

    fn area(&self, [mut left, bottom]: [f64; 2], [x, y]: [f64; 2]) -> f64 {
        let mut area = 0.0;
        for step in &self.steps {
            let edge = higher(left, step[0]);
            area += (edge - left) * (y - higher(bottom, step[1]));
            left = edge;
        }
        area + (x - left) * (y - bottom)
    }
}

/// `f64::max` without its care for NaN: one instruction.
#[inline(always)]
fn higher(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
