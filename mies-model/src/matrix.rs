//! Dense linear algebra on sums of rows. No sum runs across a vector, so every instruction set gives
//! the same bits.

use std::ops::{Index, IndexMut, Range};

use mies_core::__private::simd::dispatch;

/// The columns that are summed at once. Rows are padded with zeros to a multiple of it.
const BLOCK: usize = 16;

/// A loop that is written out. Users' debug builds run these kernels too, and make a call of each step.
macro_rules! unrolled {
    ($k:ident in [$($index:literal)*] $body:block) => {
        $({ let $k = $index; $body })*
    };
}

pub fn padded(len: usize) -> usize {
    len.next_multiple_of(BLOCK)
}

#[derive(Clone, Debug)]
pub struct Matrix {
    entries: Vec<f64>,
    stride: usize,
}

impl Index<usize> for Matrix {
    type Output = [f64];

    #[inline(always)]
    fn index(&self, row: usize) -> &[f64] {
        &self.entries[row * self.stride..][..self.stride]
    }
}

impl IndexMut<usize> for Matrix {
    #[inline(always)]
    fn index_mut(&mut self, row: usize) -> &mut [f64] {
        &mut self.entries[row * self.stride..][..self.stride]
    }
}

impl Matrix {
    pub fn zeros(n_rows: usize, n_columns: usize) -> Self {
        Self { entries: vec![0.0; n_rows * padded(n_columns)], stride: padded(n_columns) }
    }

    /// Writes the weighted sum of the rows from `first` on, in the blocks that hold `columns`.
    #[inline(always)]
    pub fn combine(&self, first: usize, weights: &[f64], columns: Range<usize>, out: &mut [f64]) {
        let entries = &self.entries[..];
        for start in (columns.start / BLOCK * BLOCK..columns.end).step_by(BLOCK) {
            let (mut sums, mut at) = ([0.0; BLOCK], first * self.stride + start);
            for &weight in weights {
                let block = &entries[at..at + BLOCK];
                unrolled!(k in [0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15] { sums[k] += weight * block[k] });
                at += self.stride;
            }
            out[start..start + BLOCK].copy_from_slice(&sums);
        }
    }

    #[inline(always)]
    fn column(&self, column: usize, rows: Range<usize>, out: &mut Vec<f64>) {
        out.clear();
        out.extend(rows.map(|row| self.entries[row * self.stride + column]));
    }
}

/// The upper triangle `U` for which `UᵀU` is a given matrix.
#[derive(Clone, Debug)]
pub struct Cholesky {
    upper: Matrix,
    len: usize,
}

impl Cholesky {
    /// From the upper triangle of a matrix, unless that is not positive definite.
    pub fn new(mut upper: Matrix, len: usize) -> Option<Self> {
        let (mut above, mut sums) = (Vec::with_capacity(len), vec![0.0; padded(len)]);
        dispatch(
            #[inline(always)]
            || {
                for i in 0..len {
                    upper.column(i, 0..i, &mut above);
                    upper.combine(0, &above, i..len, &mut sums);
                    let pivot = Some(upper[i][i] - sums[i]).filter(|&pivot| pivot > 0.0)?;
                    let scale = 1.0 / pivot.sqrt();
                    for (entry, sum) in upper[i][i..len].iter_mut().zip(&sums[i..]) {
                        *entry = (*entry - sum) * scale;
                    }
                }
                Some(Self { upper, len })
            },
        )
    }

    pub fn diagonal(&self) -> impl Iterator<Item = f64> {
        (0..self.len).map(|i| self.upper[i][i])
    }

    /// A vector times the matrix's inverse.
    pub fn solved(&self, x: &[f64]) -> Vec<f64> {
        let mut x = x.to_vec();
        self.whiten(&mut x);
        for i in (0..self.len).rev() {
            let row = &self.upper[i][i..self.len];
            x[i] = (x[i] - dot(&row[1..], &x[i + 1..self.len])) / row[0];
        }
        x
    }

    /// The quadratic form of the matrix's inverse. It overwrites the vector.
    pub fn squared_length(&self, x: &mut [f64]) -> f64 {
        self.whiten(x);
        dot(x, x)
    }

    /// Multiplies a vector by the inverse of `Uᵀ`.
    fn whiten(&self, x: &mut [f64]) {
        for i in 0..self.len {
            let row = &self.upper[i][i..self.len];
            x[i] /= row[0];
            let first = x[i];
            x[i + 1..].iter_mut().zip(&row[1..]).for_each(|(x, entry)| *x -= first * entry);
        }
    }

    /// The lower triangle of the matrix's inverse.
    pub fn inverse(&self) -> Matrix {
        let len = self.len;
        let [mut lower, mut inverse] = [(); 2].map(|()| Matrix::zeros(len, len));
        let (mut column, mut sums) = (Vec::with_capacity(len), vec![0.0; padded(len)]);
        dispatch(
            #[inline(always)]
            || {
                for i in 0..len {
                    self.upper.column(i, 0..i, &mut column);
                    for start in (0..i).step_by(BLOCK) {
                        lower.combine(start, &column[start..], start..start + 1, &mut sums);
                    }
                    let scale = 1.0 / self.upper[i][i];
                    for (entry, sum) in lower[i][..i].iter_mut().zip(&sums) {
                        *entry = -sum * scale;
                    }
                    lower[i][i] = scale;
                }
                for i in 0..len {
                    lower.column(i, i..len, &mut column);
                    lower.combine(i, &column, 0..i + 1, &mut inverse[i]);
                }
            },
        );
        inverse
    }
}

/// Of two slices of one length.
#[inline(always)]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((blocks, rest), (others, other_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in blocks.iter().zip(others) {
        unrolled!(k in [0 1 2 3 4 5 6 7] { sums[k] += a[k] * b[k] });
    }
    rest.iter().zip(other_rest).map(|(a, b)| a * b).sum::<f64>() + sums.iter().sum::<f64>()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_inverse_of_the_matrix_of_minima_is_that_of_second_differences() {
        for len in [1, 5, 16, 37] {
            let mut minima = Matrix::zeros(len, len);
            (0..len).for_each(|i| minima[i][i..len].fill(i as f64 + 1.0));
            let factor = Cholesky::new(minima, len).unwrap();
            let inverse = factor.inverse();
            for i in 0..len {
                let column = factor.solved(&Vec::from_iter((0..len).map(|j| f64::from(i == j))));
                for j in 0..=i {
                    let expected = match i - j {
                        0 if i + 1 == len => 1.0,
                        0 => 2.0,
                        1 => -1.0,
                        _ => 0.0,
                    };
                    assert_eq!([inverse[i][j], column[j]], [expected; 2]);
                }
            }
        }
    }

    #[test]
    fn an_indefinite_matrix_has_no_factor() {
        let mut matrix = Matrix::zeros(2, 2);
        (matrix[0][0], matrix[0][1], matrix[1][1]) = (1.0, 2.0, 1.0);
        assert!(Cholesky::new(matrix, 2).is_none());
    }
}
