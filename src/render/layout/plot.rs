//! Lays out a plot: its charts side by side, and the names of the series to their right.

use super::curve::Curve;
use super::drawing::{Caption, Drawing, Line, Style};
use super::geometry::{Point, point};
use super::label::{LINE_HEIGHT, Label, Measure};
use crate::render::{Plot, Role, Text};

const CHART: Point = point(250.0, 220.0);
const GAP: f64 = 22.0;
const TICK: f64 = 4.0;
/// A chart is too narrow to show more points of one series.
const MOST_POINTS: usize = 250;

/// The marks along an axis: `count` steps from `first`.
struct Axis {
    first: u128,
    step: u128,
    count: u128,
}

impl Axis {
    /// An axis of at most five steps that holds both values. A step is 1, 2 or 5 times a power of
    /// ten.
    fn holding(least: u64, most: u64) -> Axis {
        let (least, most) = (u128::from(least), u128::from(most));
        let steps = (0..20).flat_map(|power| [1, 2, 5].map(|digit| digit * 10u128.pow(power)));
        let count = |step: u128| most.div_ceil(step) - least / step;
        let step = steps.into_iter().find(|&step| count(step) <= 5).unwrap_or(1);
        Axis { first: least / step * step, step, count: count(step).max(1) }
    }

    fn marks(&self) -> impl Iterator<Item = u128> {
        (0..=self.count).map(|index| self.first + index * self.step)
    }

    /// How far along a value lies, from 0 to 1.
    fn share(&self, value: u128) -> f64 {
        (value - self.first) as f64 / (self.count * self.step) as f64
    }
}

struct Painter {
    drawing: Drawing,
    width: Measure,
}

pub fn draw(plot: &Plot, width: Measure) -> Drawing {
    let mut painter = Painter { drawing: Drawing::default(), width };
    let mut left = 0.0;
    for panel in 0..plot.panels.len() {
        left = painter.chart(plot, panel, left) + GAP;
    }
    let mut top = 0.0;
    for (number, series) in plot.series.iter().enumerate() {
        let label = Label::stacked(&[series.name.as_str().into()], width);
        let (middle, size) = (top + label.size.y / 2.0, label.size);
        painter.line(&[point(left, middle), point(left + 26.0, middle)], Style::Series(number));
        painter.place(label, point(left + 34.0 + size.x / 2.0, middle));
        top += size.y + 8.0;
    }
    painter.drawing.framed()
}

impl Painter {
    /// Draws one chart with its numbers, from `left` on. Returns where it ends.
    fn chart(&mut self, plot: &Plot, panel: usize, left: f64) -> f64 {
        let points = || plot.series.iter().flat_map(|series| &series.panels[panel]);
        let places = || points().map(|&(place, _)| place);
        let across = Axis::holding(places().min().unwrap_or(0), places().max().unwrap_or(0));
        let upwards = Axis::holding(0, points().map(|&(_, size)| size).max().unwrap_or(0));
        let widest =
            upwards.marks().map(|mark| (self.width)(&Text::number(mark))).fold(0.0, f64::max);
        let origin = point(left + widest + 2.0 * TICK, CHART.y);
        let at = |x: u128, y: u128| {
            origin + point(CHART.x * across.share(x), -CHART.y * upwards.share(y))
        };

        for mark in upwards.marks() {
            let (start, label) = (at(across.first, mark), self.label(Text::number(mark)));
            self.line(&[start - point(TICK, 0.0), start + point(CHART.x, 0.0)], Style::Grid);
            let centre = start - point(2.0 * TICK + label.size.x / 2.0, 0.0);
            self.place(label, centre);
        }
        for mark in across.marks() {
            let start = at(mark, 0);
            self.line(&[start, start + point(0.0, TICK)], Style::Branch);
            self.place(self.label(Text::number(mark)), start + point(0.0, 0.8 * LINE_HEIGHT));
        }
        self.line(
            &[origin - point(0.0, CHART.y), origin, origin + point(CHART.x, 0.0)],
            Style::Branch,
        );
        let middle = origin.x + CHART.x / 2.0;
        self.place(self.label(plot.panels[panel].as_str().into()), point(middle, -LINE_HEIGHT));
        self.place(
            self.label(Text::of(Role::Name, &plot.across)),
            point(middle, CHART.y + 1.8 * LINE_HEIGHT),
        );

        for (number, series) in plot.series.iter().enumerate() {
            let points = &series.panels[panel];
            let Some(last) = points.last() else { continue };
            // The last point may come twice, so that a series of one point is a dot.
            let shown = points.iter().step_by(points.len().div_ceil(MOST_POINTS)).chain([last]);
            let corners: Vec<Point> = shown.map(|&(x, y)| at(x.into(), y.into())).collect();
            self.line(&corners, Style::Series(number));
        }
        origin.x + CHART.x
    }

    fn label(&self, text: Text) -> Label {
        Label::stacked(&[text], self.width)
    }

    fn line(&mut self, corners: &[Point], style: Style) {
        self.drawing.lines.push(Line { curve: Curve::polyline(corners), style });
    }

    fn place(&mut self, label: Label, centre: Point) {
        self.drawing.captions.push(Caption { centre, label, covers_lines: false });
    }
}
