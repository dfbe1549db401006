//! Sampling a function, and finding its poles and jumps.

use super::Function;

type Point = (f64, f64);

/// How often an interval is halved in search of a pole or a jump.
const HALVINGS: usize = 24;

pub(super) struct Curve<'a> {
    function: &'a Function<'a>,
    /// Evenly spaced, from the first end to the last.
    samples: Vec<(f64, Option<f64>)>,
}

impl<'a> Curve<'a> {
    pub fn sample(function: &'a Function<'a>, from: f64, to: f64, intervals: usize) -> Curve<'a> {
        let place = |index| {
            let along = index as f64 / intervals as f64;
            from * (1.0 - along) + to * along
        };
        Curve { function, samples: (0..=intervals).map(place).map(|x| (x, function(x))).collect() }
    }

    pub fn is_empty(&self) -> bool {
        self.points().next().is_none()
    }

    /// The least and the greatest value worth showing: towards a pole, the rest would be flattened.
    pub fn extent(&self) -> Option<(f64, f64)> {
        let mut points: Vec<Point> = self.points().collect();
        points.sort_by(|a, b| a.1.total_cmp(&b.1));
        let (lowest, highest) = (*points.first()?, *points.last()?);
        let outliers = points.len() / 16;
        let (low, high) = (points[outliers].1, points[points.len() - 1 - outliers].1);
        let (middle, room) = (points[points.len() / 2].1, (high - low) / 4.0);
        Some((
            if self.is_pole(lowest, middle) { lowest.1.max(low - room) } else { lowest.1 },
            if self.is_pole(highest, middle) { highest.1.min(high + room) } else { highest.1 },
        ))
    }

    /// The lines to draw, when values less than `resolution` apart look the same.
    pub fn segments(&self, resolution: f64) -> Vec<[Point; 2]> {
        let mut segments: Vec<_> = self.points().map(|point| [point, point]).collect();
        for pair in self.samples.windows(2) {
            if let [(left, Some(start)), (right, Some(end))] = *pair
                && self.is_unbroken((left, start), (right, end), resolution)
            {
                segments.push([(left, start), (right, end)]);
            }
        }
        segments
    }

    fn points(&self) -> impl Iterator<Item = Point> {
        self.samples.iter().filter_map(|&(x, y)| Some((x, y?)))
    }

    /// Climbs away from `middle` in ever smaller steps: a peak levels off, and a pole does not.
    fn is_pole(&self, extreme: Point, middle: f64) -> bool {
        let (from, to) = (self.samples[0].0, self.samples[self.samples.len() - 1].0);
        let height = |y: f64| (y - middle) * (extreme.1 - middle).signum();
        let (mut best, mut step) = (extreme, self.samples[1].0 - from);
        for _ in 0..HALVINGS {
            step /= 2.0;
            for x in [best.0 - step, best.0 + step].map(|x| x.clamp(from, to)) {
                if let Some(y) = (self.function)(x).filter(|y| height(*y) > height(best.1)) {
                    best = (x, y);
                }
            }
        }
        height(best.1) > 100.0 * height(extreme.1)
    }

    /// Closes in on the steeper half each time: a slope's rise dwindles, and a jump's does not.
    fn is_unbroken(&self, mut left: Point, mut right: Point, resolution: f64) -> bool {
        let small = (2.0 * resolution).max((right.1 - left.1).abs() / 16.0);
        for _ in 0..HALVINGS {
            if (right.1 - left.1).abs() <= small {
                return true;
            }
            let x = left.0.midpoint(right.0);
            let Some(y) = (self.function)(x) else { return false };
            if (y - left.1).abs() > (right.1 - y).abs() { right = (x, y) } else { left = (x, y) }
        }
        false
    }
}
