//! Smooth curves, made of cubic Bézier pieces.

use super::geometry::{Ellipse, Point};

/// The four control points of a cubic.
pub type Cubic = [Point; 4];

/// Each piece starts where the one before it ends. There is at least one.
#[derive(Clone)]
pub struct Curve(pub Vec<Cubic>);

/// About how many pixels apart a curve is sampled, when it is treated as straight segments.
const STEP: f64 = 7.0;

impl Curve {
    /// Makes the cubic spline through two or more knots. Its first and last pieces are parabolas,
    /// so two knots give a straight line, and three an even bend.
    pub fn through(knots: &[Point]) -> Curve {
        let chords: Vec<Point> = knots.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let tangents = tangents(&chords);
        let piece = |index: usize| {
            let (start, end, reach) =
                (knots[index], knots[index + 1], chords[index].length() / 3.0);
            [start, start + tangents[index] * reach, end - tangents[index + 1] * reach, end]
        };
        Curve((0..chords.len()).map(piece).collect())
    }

    /// Makes straight pieces through two or more corners.
    pub fn polyline(corners: &[Point]) -> Curve {
        Curve(corners.windows(2).map(|pair| [pair[0], pair[0], pair[1], pair[1]]).collect())
    }

    pub fn start(&self) -> Point {
        self.0[0][0]
    }

    pub fn end(&self) -> Point {
        self.0[self.0.len() - 1][3]
    }

    pub fn middle(&self) -> Point {
        let points = self.points();
        points[(points.len() - 1) / 2].towards(points[points.len() / 2], 0.5)
    }

    pub fn is_straight(&self) -> bool {
        let chord = [self.start(), self.end()];
        self.0.iter().flatten().all(|&control| (control - control.nearest_on(chord)).length() < 0.1)
    }

    /// Returns points along the curve, a few pixels apart. Both ends are among them.
    pub fn points(&self) -> Vec<Point> {
        self.0.iter().flat_map(|&cubic| samples(cubic)).chain([self.end()]).collect()
    }

    /// Trims the curve to the part outside the ellipses in which it starts and ends.
    pub fn between(self, start: Ellipse, end: Ellipse) -> Curve {
        self.leaving(start).reversed().leaving(end).reversed()
    }

    /// Cuts off the start of the curve, up to where it leaves `ellipse`. Bisection finds that
    /// point.
    pub fn leaving(mut self, ellipse: Ellipse) -> Curve {
        let Some(first) = self.0.iter().position(|cubic| ellipse.level(cubic[3]) > 1.0) else {
            return self;
        };
        self.0.drain(..first);
        let (mut inside, mut outside) = (0.0, 1.0);
        for _ in 0..20 {
            let middle = (inside + outside) / 2.0;
            *if ellipse.level(rest(self.0[0], middle)[0]) > 1.0 {
                &mut outside
            } else {
                &mut inside
            } = middle;
        }
        self.0[0] = rest(self.0[0], outside);
        self
    }

    pub fn reversed(mut self) -> Curve {
        self.0.reverse();
        self.0.iter_mut().for_each(|cubic| cubic.reverse());
        self
    }
}

/// Finds the tangent at each knot that makes the curvature continuous. `chords` are the steps from
/// knot to knot. Each tangent depends only on its two neighbours, so the system is tridiagonal: one
/// pass eliminates forwards, and one substitutes backwards.
fn tangents(chords: &[Point]) -> Vec<Point> {
    let (first, last) = (chords[0].unit(), chords[chords.len() - 1].unit());
    if chords.len() == 1 {
        return vec![first; 2];
    }
    // An entry `(m, k)` at index `i` says that `tangent[i] + m * tangent[i + 1] = k`.
    let mut equations = vec![(1.0, first * 2.0)];
    for pair in chords.windows(2) {
        let share = pair[0].length() / (pair[0].length() + pair[1].length()).max(1e-9);
        let (multiple, known) = equations[equations.len() - 1];
        let pivot = 2.0 - (1.0 - share) * multiple;
        let sum = pair[0].unit().towards(pair[1].unit(), share) * 3.0 - known * (1.0 - share);
        equations.push((share / pivot, sum * (1.0 / pivot)));
    }
    let (multiple, known) = equations[equations.len() - 1];
    let mut tangents = vec![(last * 2.0 - known) * (1.0 / (1.0 - multiple).max(1e-3))];
    for (multiple, known) in equations.into_iter().rev() {
        tangents.push(known - tangents[tangents.len() - 1] * multiple);
    }
    tangents.reverse();
    tangents
}

/// Returns points along a cubic, without its end.
pub fn samples(cubic: Cubic) -> impl Iterator<Item = Point> {
    let length: f64 = cubic.windows(2).map(|pair| (pair[1] - pair[0]).length()).sum();
    // A long cubic bends more slowly, so it can take longer steps.
    let count = (length / (STEP + length / 100.0).min(2.0 * STEP)) as usize + 1;
    (0..count).map(move |index| rest(cubic, index as f64 / count as f64)[0])
}

/// The part of a cubic from the parameter `t` on, by de Casteljau's construction.
fn rest([a, b, c, d]: Cubic, t: f64) -> Cubic {
    let (ab, bc, cd) = (a.towards(b, t), b.towards(c, t), c.towards(d, t));
    let (abc, bcd) = (ab.towards(bc, t), bc.towards(cd, t));
    [abc.towards(bcd, t), bcd, cd, d]
}
