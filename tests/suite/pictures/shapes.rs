//! Reads the geometry back out of an SVG, ours or Graphviz's.

type Point = (f64, f64);

pub struct Shapes {
    pub width: f64,
    pub height: f64,
    /// Centres and radii.
    pub ellipses: Vec<(Point, Point)>,
    /// Each path, as points a few pixels apart.
    pub paths: Vec<Vec<Point>>,
    /// Each text without its markup, and where it stands.
    pub texts: Vec<(String, Point)>,
}

fn attribute<'s>(element: &'s str, name: &str) -> &'s str {
    element.split(&format!(" {name}=\"")).nth(1).unwrap().split('"').next().unwrap()
}

fn pair(element: &str, names: [&str; 2]) -> Point {
    names.map(|name| attribute(element, name).trim_end_matches("pt").parse().unwrap()).into()
}

fn path(element: &str) -> Vec<Point> {
    let words =
        attribute(element, "d").split(['M', 'L', 'C', ' ', ',']).filter(|word| !word.is_empty());
    let numbers: Vec<f64> = words.map(|word| word.parse().unwrap()).collect();
    let mut controls: Vec<Point> = numbers.chunks(2).map(|pair| (pair[0], pair[1])).collect();
    if let [start, end] = controls[..] {
        controls = vec![start, start, end, end];
    }
    let mut points = vec![controls[0]];
    for cubic in controls.windows(4).step_by(3) {
        let steps = (distance(cubic[0], cubic[3]) / 6.0).max(4.0) as u32;
        points.extend((1..=steps).map(|step| {
            let t = f64::from(step) / f64::from(steps);
            let weights = [
                (1.0 - t).powi(3),
                3.0 * t * (1.0 - t).powi(2),
                3.0 * t * t * (1.0 - t),
                t.powi(3),
            ];
            cubic.iter().zip(weights).fold((0.0, 0.0), |sum, (at, weight)| {
                (sum.0 + weight * at.0, sum.1 + weight * at.1)
            })
        }));
    }
    points
}

pub fn distance(p: Point, q: Point) -> f64 {
    (p.0 - q.0).hypot(p.1 - q.1)
}

impl Shapes {
    pub fn of(svg: &str) -> Shapes {
        let elements = |tag: &'static str| svg.split(tag).skip(1);
        let (width, height) = pair(elements("<svg").next().unwrap(), ["width", "height"]);
        let text = |element: &str| {
            let pieces = element.split("</text>").next().unwrap().split('<');
            (
                pieces.map(|piece| piece.split_once('>').unwrap().1).collect(),
                pair(element, ["x", "y"]),
            )
        };
        Shapes {
            width,
            height,
            ellipses: elements("<ellipse")
                .map(|found| (pair(found, ["cx", "cy"]), pair(found, ["rx", "ry"])))
                .collect(),
            paths: elements("<path").map(path).collect(),
            texts: elements("<text").map(text).collect(),
        }
    }

    /// The texts, sorted.
    pub fn labels(&self) -> Vec<&str> {
        let mut labels: Vec<&str> = self.texts.iter().map(|(text, _)| text.trim()).collect();
        labels.sort_unstable();
        labels
    }

    pub fn place_of(&self, label: &str) -> Point {
        self.texts.iter().find(|(text, _)| text == label).unwrap().1
    }

    pub fn nearest_path(&self, at: Point) -> &[Point] {
        let gap =
            |path: &[Point]| path.iter().map(|&point| distance(point, at)).fold(f64::MAX, f64::min);
        self.paths.iter().min_by(|x, y| gap(x).total_cmp(&gap(y))).unwrap()
    }

    /// The places where two paths cross, other than where both begin or end.
    pub fn crossings(&self) -> usize {
        let is_left =
            |a: Point, b: Point, c: Point| (b.0 - a.0) * (c.1 - a.1) > (b.1 - a.1) * (c.0 - a.0);
        let is_at_end = |at: Point, path: &[Point]| {
            distance(at, path[0]).min(distance(at, path[path.len() - 1])) < 8.0
        };
        let mut segments: Vec<(usize, Point, Point)> = Vec::new();
        for (index, path) in self.paths.iter().enumerate() {
            segments.extend(path.windows(2).map(|ends| {
                if ends[0].0 < ends[1].0 {
                    (index, ends[0], ends[1])
                } else {
                    (index, ends[1], ends[0])
                }
            }));
        }
        segments.sort_by(|x, y| x.1.0.total_cmp(&y.1.0));
        let crossed = |(index, &(ours, a, b)): (usize, &(usize, Point, Point))| {
            let beside = segments[index + 1..].iter().take_while(|other| other.1.0 <= b.0);
            let crosses = |&&(theirs, c, d): &&(usize, Point, Point)| {
                ours != theirs
                    && is_left(a, b, c) != is_left(a, b, d)
                    && is_left(c, d, a) != is_left(c, d, b)
                    && !(is_at_end(a, &self.paths[ours]) && is_at_end(c, &self.paths[theirs]))
            };
            beside.filter(crosses).count()
        };
        segments.iter().enumerate().map(crossed).sum()
    }

    /// Whether some path goes into a node.
    pub fn has_line_through_node(&self) -> bool {
        let is_inside = |at: &Point, (centre, radii): &(Point, Point)| {
            ((at.0 - centre.0) / (radii.0 - 1.0)).hypot((at.1 - centre.1) / (radii.1 - 1.0)) < 1.0
        };
        self.paths
            .iter()
            .flatten()
            .any(|at| self.ellipses.iter().any(|ellipse| is_inside(at, ellipse)))
    }
}
