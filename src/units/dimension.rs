//! What a quantity measures, and how to say that in words.

use super::Unit;

/// The base dimensions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Base {
    Mass,
    Length,
    Time,
    Current,
    Temperature,
    Amount,
    Luminosity,
    Data,
    /// Counted so that `rad/s` is not taken for `Hz`, but no obstacle to a conversion.
    Angle,
}

/// Each base dimension's word and its coherent unit, in the order of [`Base`].
pub(super) const BASES: [(&str, &str); 9] = [
    ("mass", "kg"),
    ("length", "m"),
    ("time", "s"),
    ("current", "A"),
    ("temperature", "K"),
    ("amount of substance", "mol"),
    ("luminous intensity", "cd"),
    ("data size", "bit"),
    ("angle", "rad"),
];

/// The dimensions that have a name, each with a unit of it.
const NAMED: &[(&str, &str)] = &[
    ("a length", "m"),
    ("a mass", "kg"),
    ("a time", "s"),
    ("a current", "A"),
    ("a temperature", "K"),
    ("an amount of substance", "mol"),
    ("a luminous intensity", "cd"),
    ("a data size", "bit"),
    ("an angle", "rad"),
    ("an area", "m^2"),
    ("a volume", "m^3"),
    ("a speed", "m/s"),
    ("a pace", "s/m"),
    ("a fuel economy", "m/L"),
    ("an acceleration", "m/s^2"),
    ("a frequency", "Hz"),
    ("an angular speed", "rad/s"),
    ("a force", "N"),
    ("an energy", "J"),
    ("a power", "W"),
    ("a pressure", "Pa"),
    ("a momentum", "kg m/s"),
    ("a density", "kg/m^3"),
    ("a flow rate", "m^3/s"),
    ("a data rate", "bit/s"),
    ("a charge", "C"),
    ("a voltage", "V"),
    ("a resistance", "Ω"),
    ("a conductance", "S"),
    ("a capacitance", "F"),
    ("an inductance", "H"),
    ("a magnetic flux", "Wb"),
    ("a magnetic flux density", "T"),
    ("an illuminance", "lx"),
];

/// The power of each base dimension.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Dimension(pub [i32; BASES.len()]);

impl Dimension {
    pub fn of(base: Base) -> Dimension {
        let mut dimension = Dimension::default();
        dimension.0[base as usize] = 1;
        dimension
    }

    /// This dimension times `other` to the `power`.
    pub fn times(self, other: Dimension, power: i32) -> Dimension {
        Dimension(std::array::from_fn(|base| self.0[base] + other.0[base] * power))
    }

    pub fn angle(self) -> i32 {
        self.0[Base::Angle as usize]
    }

    pub fn without(mut self, base: Base) -> Dimension {
        self.0[base as usize] = 0;
        self
    }

    /// Whether quantities of the two can be converted into each other.
    pub fn matches(self, other: Dimension) -> bool {
        self.without(Base::Angle) == other.without(Base::Angle)
    }

    /// Whether it is that of a plain number or of an angle.
    pub fn is_plain(self) -> bool {
        self.matches(Dimension::default())
    }

    /// Whether it is made of time and angle alone.
    pub fn is_of_time(self) -> bool {
        self.without(Base::Time).is_plain()
    }

    /// As it reads in a sentence: "a speed", or "a mass per time".
    pub fn describe(self) -> String {
        let is_this = |unit: &str| Unit::parse(unit).is_ok_and(|unit| unit.dimension() == self);
        if let Some((name, _)) = NAMED.iter().find(|(_, unit)| is_this(unit)) {
            return (*name).to_owned();
        }
        let words = |sign: i32, joint: &str| {
            let present = BASES.iter().zip(self.0).filter(|(_, power)| power.signum() == sign);
            let word = |((word, _), power): (&(&str, &str), i32)| match power.abs() {
                1 => (*word).to_owned(),
                power => format!("{word}^{power}"),
            };
            present.map(word).collect::<Vec<_>>().join(joint)
        };
        let (above, below) = (words(1, " × "), words(-1, " per "));
        let article = if above.starts_with('a') { "an" } else { "a" };
        let above = if above.is_empty() { "number" } else { &above };
        let per = if below.is_empty() { "" } else { " per " };
        format!("{article} {above}{per}{below}")
    }
}
