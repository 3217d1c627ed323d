//! One regression tree on mixed features.

use crate::surrogate::training::Training;
use crate::{RandomSource, Stream};

#[derive(Clone, Debug)]
pub(super) struct Tree {
    nodes: Vec<TreeNode>,
}

#[derive(Clone, Debug)]
enum TreeNode {
    Leaf {
        mean: f64,
        variance: f64,
    },
    /// The right child follows the left.
    Branch {
        criterion: Criterion,
        left: usize,
    },
}

/// Which individuals go left.
#[derive(Clone, Debug)]
enum Criterion {
    AtMost { feature: usize, threshold: f64 },
    Among { feature: usize, levels: Box<[f64]> },
}

/// A feature's value, with inactive below all others so that one split can set it apart.
fn read(features: &[f64], feature: usize) -> f64 {
    features.get(feature).copied().filter(|value| !value.is_nan()).unwrap_or(f64::NEG_INFINITY)
}

impl Criterion {
    fn goes_left(&self, features: &[f64]) -> bool {
        match self {
            Self::AtMost { feature, threshold } => read(features, *feature) <= *threshold,
            Self::Among { feature, levels } => levels.contains(&read(features, *feature)),
        }
    }
}

/// The rows of a node that share one value of a feature.
struct Group {
    value: f64,
    count: f64,
    sum: f64,
}

impl Tree {
    /// Grows a tree on these rows until each leaf is pure, or its rows cannot be told apart.
    pub fn grow(training: &Training, mut rows: Vec<usize>, rng: &mut Stream) -> Self {
        let leaf = |rows: &[usize]| {
            let values = || rows.iter().map(|&row| training.values[row]);
            let mean = values().sum::<f64>() / rows.len() as f64;
            let variance =
                values().map(|y| (y - mean) * (y - mean)).sum::<f64>() / rows.len() as f64;
            TreeNode::Leaf { mean, variance }
        };
        let mut features: Vec<usize> = (0..training.discrete.len()).collect();
        let mut nodes = vec![leaf(&rows)];
        let mut open = vec![(0, &mut rows[..])];
        while let Some((node, rows)) = open.pop() {
            let Some(criterion) = best_criterion(training, rows, &mut features, rng) else {
                continue;
            };
            let goes_left = |row: &usize| criterion.goes_left(&training.rows[*row]);
            rows.sort_by_key(|row| !goes_left(row));
            let (left, right) = rows.split_at_mut(rows.partition_point(goes_left));
            nodes[node] = TreeNode::Branch { criterion, left: nodes.len() };
            for side in [left, right] {
                nodes.push(leaf(side));
                open.push((nodes.len() - 1, side));
            }
        }
        Self { nodes }
    }

    /// The mean and variance of the values in this individual's leaf.
    pub fn predict(&self, features: &[f64]) -> (f64, f64) {
        let mut node = 0;
        loop {
            match &self.nodes[node] {
                TreeNode::Leaf { mean, variance } => return (*mean, *variance),
                TreeNode::Branch { criterion, left } => {
                    node = left + usize::from(!criterion.goes_left(features))
                }
            }
        }
    }
}

/// The split that leaves the least squared error, among a random two thirds of the features.
fn best_criterion(
    training: &Training,
    rows: &[usize],
    features: &mut [usize],
    rng: &mut Stream,
) -> Option<Criterion> {
    if rows.iter().all(|&row| training.values[row] == training.values[rows[0]]) {
        return None;
    }
    rng.shuffle(features);
    let splits = features.iter().filter_map(|&feature| {
        let groups = groups(training, rows, feature);
        best_cut(&groups).map(|(gain, cut)| (gain, feature, groups, cut))
    });
    let (_, feature, groups, cut) =
        splits.take((2 * features.len()).div_ceil(3)).max_by(|a, b| a.0.total_cmp(&b.0))?;
    if training.discrete[feature] {
        // A level that this node has not seen goes right, so which side is left is a toss of a coin.
        let side = if rng.coin(0.5) { &groups[..cut] } else { &groups[cut..] };
        return Some(Criterion::Among {
            feature,
            levels: side.iter().map(|group| group.value).collect(),
        });
    }
    // A threshold anywhere in the gap makes the forest interpolate, and disagree where nothing is known.
    let (below, above, share) = (groups[cut - 1].value, groups[cut].value, rng.uniform());
    let between = below * (1.0 - share) + above * share;
    let threshold = if (below..above).contains(&between) { between } else { below };
    Some(Criterion::AtMost { feature, threshold })
}

/// Numbers in their own order, and levels in the order of their means, where the best subset is a prefix.
fn groups(training: &Training, rows: &[usize], feature: usize) -> Vec<Group> {
    let group = |&row: &usize| Group {
        value: read(&training.rows[row], feature),
        count: 1.0,
        sum: training.values[row],
    };
    let mut groups: Vec<Group> = rows.iter().map(group).collect();
    groups.sort_by(|a, b| a.value.total_cmp(&b.value));
    groups.dedup_by(|next, kept| {
        let same = next.value == kept.value;
        if same {
            kept.count += next.count;
            kept.sum += next.sum;
        }
        same
    });
    if training.discrete[feature] {
        groups.sort_by(|a, b| (a.sum / a.count).total_cmp(&(b.sum / b.count)));
    }
    groups
}

/// The fall in squared error, times the node's size, and how many groups go left for it.
fn best_cut(groups: &[Group]) -> Option<(f64, usize)> {
    let (count, sum) =
        groups.iter().fold((0.0, 0.0), |(count, sum), g| (count + g.count, sum + g.sum));
    let (mut left_count, mut left_sum) = (0.0, 0.0);
    let gains = (1..groups.len()).map(|cut| {
        left_count += groups[cut - 1].count;
        left_sum += groups[cut - 1].sum;
        let right_count = count - left_count;
        let difference = left_sum / left_count - (sum - left_sum) / right_count;
        (left_count * right_count * difference * difference, cut)
    });
    gains.max_by(|a, b| a.0.total_cmp(&b.0))
}
