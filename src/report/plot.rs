//! A plot whose size does not depend on how many points it is given.

use std::{collections::BTreeMap, fmt::Display, ops::Range};

use plotters::{
    coord::ranged1d::{KeyPointHint, NoDefaultFormatting, ValueFormatter},
    prelude::*,
};

use super::axis::PlotAxis;
use crate::{Error, ErrorKind, Result, archive::Finding};

/// The side of a cell in pixels. A cell shows one dot.
const CELL: u32 = 4;

/// What a dot stands for. A later kind hides an earlier one in its cell.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Dot {
    Other,
    Early,
    Middle,
    Late,
    Failed,
    Front,
    Best,
}

impl Dot {
    pub const ALL: [Self; 7] =
        [Self::Other, Self::Early, Self::Middle, Self::Late, Self::Failed, Self::Front, Self::Best];

    /// The dot's class in the style sheet, and its shape around the origin.
    pub fn look(self) -> (&'static str, &'static str) {
        match self {
            Self::Other => ("other", r#"<circle r="1.9"/>"#),
            Self::Early => ("early", r#"<circle r="2.2"/>"#),
            Self::Middle => ("middle", r#"<circle r="2.2"/>"#),
            Self::Late => ("late", r#"<circle r="2.2"/>"#),
            Self::Failed => ("failed", r#"<path d="M-.8-4h1.6v8h-1.6z"/>"#),
            Self::Front => ("front", r#"<circle r="2.2"/>"#),
            Self::Best => ("best", r#"<circle r="5"/>"#),
        }
    }

    /// Dots are drawn as the corners of one line, at a tenth of the bytes of a circle each. The
    /// line's colour is only a key, by which the page gives it markers instead of a stroke.
    pub fn key(self) -> RGBColor {
        RGBColor(0, 0, self as u8 + 1)
    }
}

/// A point by its positions on both axes.
pub(super) type Spot = (f64, f64);

/// A dot that tells its values, at its pixel.
pub(super) type Tip<'a> = ((i32, i32), Finding<'a>);

type Cell<'a> = (Dot, [f32; 2], Finding<'a>);

pub(super) struct Plot<'a> {
    pub x: PlotAxis,
    pub y: PlotAxis,
    size: (u32, u32),
    cells: Vec<Option<Cell<'a>>>,
    lines: Vec<Vec<Spot>>,
}

impl<'a> Plot<'a> {
    pub const WIDE: (u32, u32) = (680, 320);
    pub const HALF: (u32, u32) = (510, 370);
    pub const FLAT: (u32, u32) = (510, 220);
    pub const STRIP: (u32, u32) = (1040, 240);
    pub const SMALL: (u32, u32) = (330, 220);

    pub fn new(size: (u32, u32), x: PlotAxis, y: PlotAxis) -> Self {
        let cells = vec![None; (size.0 / CELL * (size.1 / CELL)) as usize];
        Self { x, y, size, cells, lines: Vec::new() }
    }

    pub fn dot(&mut self, (x, y): Spot, dot: Dot, evaluation: Finding<'a>) {
        let cell = |position: f64, pixels: u32| (position * f64::from(pixels / CELL - 1)) as u32;
        let index = cell(y, self.size.1) * (self.size.0 / CELL) + cell(x, self.size.0);
        let cell = &mut self.cells[index as usize];
        if cell.is_none_or(|(shown, ..)| shown < dot) {
            *cell = Some((dot, [x as f32, y as f32], evaluation));
        }
    }

    /// Adds a line from left to right, with at most two corners in each column of pixels.
    pub fn line(&mut self, points: impl IntoIterator<Item = Spot>) {
        let column = |point: Spot| (point.0 * f64::from(self.size.0)) as u32;
        let mut line: Vec<Spot> = Vec::new();
        for point in points {
            match &mut line[..] {
                [.., first, last] if column(*first) == column(point) => *last = point,
                _ => line.push(point),
            }
        }
        self.lines.push(line);
    }

    /// The picture, up to `n_tips` dots that are spread over it, and their distance in pixels.
    pub fn to_svg(&self, n_tips: usize) -> Result<(String, Vec<Tip<'a>>, u32)> {
        let (mut svg, (cells, side)) = (String::new(), self.spread(n_tips));
        let tips = self.draw(SVGBackend::with_string(&mut svg, self.size), &cells)?;
        Ok((svg, tips, side * CELL))
    }

    /// The foremost dot in each square of the finest grid that leaves at most `n`, and its side.
    fn spread(&self, n: usize) -> (Vec<Cell<'a>>, u32) {
        let (width, mut side) = (self.size.0 / CELL, 1);
        loop {
            let mut squares = BTreeMap::new();
            for (index, cell) in (0..).zip(&self.cells).filter_map(|(i, cell)| Some((i, (*cell)?)))
            {
                let kept =
                    squares.entry((index / width / side, index % width / side)).or_insert(cell);
                *kept = if kept.0 < cell.0 { cell } else { *kept };
            }
            if squares.len() <= n.max(1) {
                let mut cells = Vec::from_iter(squares.into_values());
                crate::sort::by_key(&mut cells, |cell| cell.0 as u128);
                return (cells, side);
            }
            side += side.div_ceil(3);
        }
    }

    /// Colours and fonts are left to the style sheet.
    fn draw(&self, backend: SVGBackend, tips: &[Cell<'a>]) -> Result<Vec<Tip<'a>>> {
        let area = backend.into_drawing_area();
        let widest = self.y.ticks.iter().map(|(_, label)| label.chars().count()).max();
        let mut chart = ChartBuilder::on(&area)
            .margin_top(8)
            .margin_right(16)
            .x_label_area_size(22)
            .y_label_area_size(12 + 7 * widest.unwrap_or(0) as u32)
            .build_cartesian_2d(&self.x, &self.y)
            .map_err(undrawn)?;
        let mut mesh = chart.configure_mesh();
        mesh.light_line_style(TRANSPARENT).axis_style(TRANSPARENT).draw().map_err(undrawn)?;

        let dots = |kind: Dot| {
            let cells = self.cells.iter().flatten().filter(|(dot, ..)| *dot == kind);
            let mut points: Vec<Spot> = cells.map(|&(_, [x, y], _)| (x.into(), y.into())).collect();
            // A line needs two corners to be drawn.
            points.push(*points.last()?);
            Some(PathElement::new(points, kind.key()))
        };
        let (below, above) = Dot::ALL.split_at(Dot::Front as usize);
        let lines = self.lines.iter().map(|line| PathElement::new(line.clone(), BLACK));
        let layers = below.iter().copied().filter_map(dots).chain(lines);
        chart.draw_series(layers.chain(above.iter().copied().filter_map(dots))).map_err(undrawn)?;
        area.present().map_err(undrawn)?;
        let tip = |&(_, [x, y], evaluation): &Cell<'a>| {
            (chart.backend_coord(&(x.into(), y.into())), evaluation)
        };
        Ok(tips.iter().map(tip).collect())
    }
}

fn undrawn(error: impl Display) -> Error {
    Error::new(ErrorKind::Io, format_args!("cannot draw a plot: {error}"))
}

impl Ranged for &PlotAxis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, position: &f64, (start, end): (i32, i32)) -> i32 {
        start + (position * f64::from(end - start)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, _: Hint) -> Vec<f64> {
        self.ticks.iter().map(|&(position, _)| position).collect()
    }

    fn range(&self) -> Range<f64> {
        0.0..1.0
    }
}

impl ValueFormatter<f64> for &PlotAxis {
    fn format_ext(&self, position: &f64) -> String {
        let tick = self.ticks.iter().find(|(tick, _)| tick == position);
        tick.map(|(_, label)| label.clone()).unwrap_or_default()
    }
}
