//! Points, rectangles and ellipses, in pixels with y downwards.
//!
//! The layout uses square roots but no trigonometry, whose last digits differ between platforms. So
//! a picture comes out the same everywhere.

use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

pub const fn point(x: f64, y: f64) -> Point {
    Point { x, y }
}

impl Point {
    /// As a size, by what factor it must shrink to fit `room`. That is 1 if it fits as it is.
    pub fn excess_over(self, room: Point) -> f64 {
        (self.x / room.x).max(self.y / room.y).max(1.0)
    }

    pub fn dot(self, other: Point) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    pub fn unit(self) -> Point {
        self * (1.0 / self.length().max(1e-9))
    }

    /// Returns the vector turned by a right angle.
    pub fn normal(self) -> Point {
        point(self.y, -self.x)
    }

    pub fn transposed(self) -> Point {
        point(self.y, self.x)
    }

    /// Returns the point that is `share` of the way from this one to `other`.
    pub fn towards(self, other: Point, share: f64) -> Point {
        self + (other - self) * share
    }

    /// Returns the point of a segment that is nearest to this one.
    pub fn nearest_on(self, [start, end]: [Point; 2]) -> Point {
        let step = end - start;
        start.towards(end, ((self - start).dot(step) / step.dot(step).max(1e-9)).clamp(0.0, 1.0))
    }
}

impl Add for Point {
    type Output = Point;

    fn add(self, other: Point) -> Point {
        point(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Point;

    fn sub(self, other: Point) -> Point {
        point(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Point;

    fn mul(self, factor: f64) -> Point {
        point(self.x * factor, self.y * factor)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Rectangle {
    pub min: Point,
    pub max: Point,
}

impl Rectangle {
    pub fn around(centre: Point, size: Point) -> Rectangle {
        Rectangle { min: centre - size * 0.5, max: centre + size * 0.5 }
    }

    pub fn spanning(points: impl IntoIterator<Item = Point>) -> Rectangle {
        let join = |x: Rectangle, y: Rectangle| Rectangle {
            min: point(x.min.x.min(y.min.x), x.min.y.min(y.min.y)),
            max: point(x.max.x.max(y.max.x), x.max.y.max(y.max.y)),
        };
        points.into_iter().map(|at| Rectangle { min: at, max: at }).reduce(join).unwrap_or_default()
    }

    pub fn size(self) -> Point {
        self.max - self.min
    }

    pub fn corners(self) -> [Point; 2] {
        [self.min, self.max]
    }

    pub fn grown(self, by: f64) -> Rectangle {
        Rectangle { min: self.min - point(by, by), max: self.max + point(by, by) }
    }

    pub fn overlaps(self, other: Rectangle) -> bool {
        self.min.x <= other.max.x
            && other.min.x <= self.max.x
            && self.min.y <= other.max.y
            && other.min.y <= self.max.y
    }

    /// Whether a segment meets the rectangle. It does unless they lie apart along x, along y, or
    /// along the segment's normal.
    pub fn meets(self, [start, end]: [Point; 2]) -> bool {
        let (normal, half) = ((end - start).normal(), self.size() * 0.5);
        self.overlaps(Rectangle::spanning([start, end]))
            && (self.min + half - start).dot(normal).abs()
                <= half.x * normal.x.abs() + half.y * normal.y.abs()
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Ellipse {
    pub centre: Point,
    pub radii: Point,
}

impl Ellipse {
    pub fn bounds(self) -> Rectangle {
        Rectangle::around(self.centre, self.radii * 2.0)
    }

    pub fn grown(self, by: f64) -> Ellipse {
        Ellipse { radii: self.radii + point(by, by), ..self }
    }

    /// Returns how far a point is from the centre, scaled so that it is below 1 inside the ellipse
    /// and above 1 outside.
    pub fn level(self, at: Point) -> f64 {
        point((at.x - self.centre.x) / self.radii.x, (at.y - self.centre.y) / self.radii.y).length()
    }

    /// Returns the point where a ray from the centre crosses the outline.
    pub fn exit(self, direction: Point) -> Point {
        self.centre + direction * (1.0 / self.level(self.centre + direction).max(1e-9))
    }

    pub fn overlaps(self, Rectangle { min, max }: Rectangle) -> bool {
        self.level(point(self.centre.x.clamp(min.x, max.x), self.centre.y.clamp(min.y, max.y)))
            < 1.0
    }
}
