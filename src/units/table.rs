//! Every unit and constant: its long names, its symbols, and its value by legal definition.
//!
//! The values are those of the SI and of the 1959 yard and pound. None is rounded, apart from the
//! gravitational constant, which is measured.

use super::definition::Prefixes::{Data, Large, Tens, Thousands};
use super::definition::Role::{self, Compound, Cycles, Difference, Reading, Turns};
use super::definition::UnitDefinition;
use super::dimension::Base;

const fn unit(names: &'static str, symbols: &'static str, value: &'static str) -> UnitDefinition {
    UnitDefinition::new(names, symbols, value)
}

const fn base(names: &'static str, symbols: &'static str, base: Base) -> UnitDefinition {
    unit(names, symbols, "").role(Role::Base(base))
}

const fn constant(name: &'static str, value: &'static str) -> UnitDefinition {
    unit(name, "", value).role(Role::Constant)
}

/// Every unit of measure, group by group, and then the physical constants.
///
/// ```
/// let foot = calcscript::units().find(|unit| unit.name() == "foot").unwrap();
/// assert_eq!(foot.definition(), Some("12 in"));
/// ```
pub fn units() -> impl Iterator<Item = &'static UnitDefinition> {
    GROUPS.iter().flat_map(|(_, members)| *members)
}

impl UnitDefinition {
    /// The title of its group in the reference, such as `Length`.
    pub fn group(&self) -> &'static str {
        let holds = |members: &[UnitDefinition]| members.as_ptr_range().contains(&&raw const *self);
        GROUPS.iter().find(|(_, members)| holds(members)).map_or("", |(title, _)| title)
    }
}

/// Gives each group a static of its own, without counting its members.
macro_rules! groups {
    ($($title:literal => [$($member:expr,)*])*) => {
        &[$(($title, {
            static MEMBERS: [UnitDefinition; [$(stringify!($member)),*].len()] = [$($member),*];
            &MEMBERS
        })),*]
    };
}

/// Each group with its title, in the order of the reference page.
static GROUPS: &[(&str, &[UnitDefinition])] = groups! {
    "Length" => [
        base("metre meter", "m", Base::Length).si().prefixes(Tens),
        unit("micron", "", "1 µm"),
        unit("angstrom", "Å", "1e-10 m"),
        unit("inch:inches", "in", "2.54 cm"),
        unit("foot:feet", "ft", "12 in"),
        unit("yard", "yd", "3 ft"),
        unit("furlong", "", "220 yd"),
        unit("mile", "mi", "1760 yd"),
        unit("nautical_mile", "nmi", "1852 m"),
        unit("astronomical_unit", "au", "149597870700 m"),
        unit("light_year lightyear", "ly", "9460730472580800 m"),
        unit("parsec", "pc", "648000/π au").prefixes(Large),
    ]
    "Area" => [
        unit("hectare", "ha", "10000 m^2"),
        unit("acre", "", "4840 yd^2"),
    ]
    "Volume" => [
        unit("litre liter", "L l", "1 dm^3").prefixes(Tens),
        unit("cubic_centimetre cubic_centimeter", "cc", "1 cm^3"),
        unit("gallon us_gallon", "gal us_gal", "231 in^3"),
        unit("quart us_quart", "qt", "1/4 gal"),
        unit("pint us_pint", "pt", "1/2 qt"),
        unit("cup us_cup", "", "1/2 pt"),
        unit("fluid_ounce us_fluid_ounce", "floz fl_oz", "1/8 cup"),
        unit("tablespoon", "tbsp", "1/2 floz"),
        unit("teaspoon", "tsp", "1/3 tbsp"),
        unit("oil_barrel", "bbl", "42 gal"),
        unit("imperial_gallon uk_gallon", "imp_gal uk_gal", "4.54609 L"),
        unit("imperial_quart uk_quart", "imp_qt", "1/4 imp_gal"),
        unit("imperial_pint uk_pint", "imp_pt", "1/2 imp_qt"),
        unit("imperial_cup uk_cup", "imp_cup", "1/2 imp_pt"),
        unit("imperial_fluid_ounce uk_fluid_ounce", "imp_floz", "1/20 imp_pt"),
    ]
    "Mass" => [
        base("gram gramme", "g", Base::Mass).si().prefixes(Tens),
        unit("tonne metric_ton", "t", "1000 kg").prefixes(Large),
        unit("carat", "", "200 mg"),
        unit("grain", "", "1/7000 lb"),
        unit("ounce", "oz", "1/16 lb"),
        unit("troy_ounce", "ozt", "480 grain"),
        unit("pound", "lb lbs", "0.45359237 kg"),
        unit("stone", "st", "14 lb"),
        unit("short_ton us_ton", "", "2000 lb"),
        unit("long_ton imperial_ton", "", "2240 lb"),
    ]
    "Time" => [
        base("second", "s sec secs", Base::Time).si(),
        unit("minute", "min mins", "60 s"),
        unit("hour", "h hr hrs", "60 min"),
        unit("day", "d", "24 h"),
        unit("week", "wk", "7 day"),
        unit("fortnight", "", "2 week"),
        unit("month", "", "1/12 year"),
        unit("year", "yr yrs", "365.25 day"),
        unit("decade", "", "10 year"),
        unit("century:centuries", "", "100 year"),
    ]
    "Speed" => [
        unit("mile_per_hour:miles_per_hour", "mph", "1 mi/h").role(Compound),
        unit("kilometre_per_hour:kilometres_per_hour", "kph kmh", "1 km/h").role(Compound),
        unit("knot", "kn", "1 nmi/h").role(Compound),
        unit("mile_per_gallon:miles_per_gallon", "mpg", "1 mi/gal").role(Compound),
    ]
    "Angle and rotation" => [
        base("radian", "rad", Base::Angle).prefixes(Thousands),
        unit("degree", "deg °", "π/180 rad"),
        unit("arcminute", "arcmin", "1/60 deg"),
        unit("arcsecond", "arcsec", "1/60 arcmin"),
        unit("revolution turn", "rev", "2π rad").role(Turns),
        unit("steradian", "sr", "1 rad^2"),
        unit("hertz:hertz", "Hz", "1 s^-1").si().role(Cycles),
        unit("revolution_per_minute:revolutions_per_minute", "rpm", "1 rev/min").role(Turns),
    ]
    "Temperature" => [
        base("kelvin", "K", Base::Temperature).si(),
        unit("celsius:celsius", "°C degC", "1 K")
            .role(Reading { zero: "273.15", difference: "Δ°C" }),
        unit("fahrenheit:fahrenheit", "°F degF", "5/9 K")
            .role(Reading { zero: "459.67", difference: "Δ°F" }),
        unit("delta_celsius:delta_celsius", "Δ°C delta_degC", "1 K").role(Difference),
        unit("delta_fahrenheit:delta_fahrenheit", "Δ°F delta_degF", "5/9 K").role(Difference),
        unit("rankine", "degR", "5/9 K"),
    ]
    "Force and pressure" => [
        unit("newton", "N", "1 kg m/s^2").si(),
        unit("kilogram_force:kilograms_force", "kgf", "9.80665 N"),
        unit("pound_force:pounds_force", "lbf", "9.80665 lb m/s^2"),
        unit("pascal", "Pa", "1 N/m^2").si().prefixes(Tens),
        unit("bar", "bar", "100000 Pa").prefixes(Thousands),
        unit("atmosphere", "atm", "101325 Pa"),
        unit("pound_per_square_inch:pounds_per_square_inch", "psi", "1 lbf/in^2").role(Compound),
        unit("millimetre_of_mercury:millimetres_of_mercury", "mmHg", "133.322387415 Pa"),
        unit("inch_of_mercury:inches_of_mercury", "inHg", "25.4 mmHg"),
        unit("torr:torr", "Torr", "1/760 atm"),
    ]
    "Energy and power" => [
        unit("joule", "J", "1 N m").si(),
        unit("calorie", "cal", "4.184 J").prefixes(Thousands),
        unit("electronvolt electron_volt", "eV", "1.602176634e-19 J").prefixes(Thousands),
        unit("watt_hour", "Wh", "1 W h").prefixes(Thousands).role(Compound),
        unit("british_thermal_unit", "BTU Btu", "1055.05585262 J"),
        unit("watt", "W", "1 J/s").si(),
        unit("horsepower:horsepower", "hp", "550 ft lbf/s"),
        unit("metric_horsepower:metric_horsepower", "", "75 kgf m/s"),
    ]
    "Electricity" => [
        base("ampere amp", "A", Base::Current).si(),
        unit("coulomb", "C", "1 A s").si(),
        unit("ampere_hour amp_hour", "Ah", "1 A h").prefixes(Thousands).role(Compound),
        unit("volt", "V", "1 W/A").si(),
        unit("ohm", "Ω ohm", "1 V/A").si(),
        unit("siemens:siemens", "S", "1 A/V").si(),
        unit("farad", "F", "1 C/V").si(),
        unit("weber", "Wb", "1 V s").si(),
        unit("tesla", "T", "1 Wb/m^2").si(),
        unit("henry:henries", "H", "1 Wb/A").si(),
    ]
    "Data" => [
        base("bit", "bit b", Base::Data).prefixes(Data),
        unit("byte", "B", "8 bit").prefixes(Data),
        unit("bit_per_second:bits_per_second", "bps", "1 bit/s").prefixes(Data).role(Compound),
    ]
    "Light, radiation and chemistry" => [
        base("candela", "cd", Base::Luminosity).si(),
        unit("lumen", "lm", "1 cd").si(),
        unit("lux:lux", "lx", "1 lm/m^2").si(),
        unit("becquerel", "Bq", "1 s^-1").si(),
        unit("gray", "Gy", "1 J/kg").si(),
        unit("sievert", "Sv", "1 J/kg").si(),
        base("mole", "mol", Base::Amount).si(),
        unit("katal", "kat", "1 mol/s").si(),
    ]
    "Physical constants" => [
        constant("speed_of_light", "299792458 m/s"),
        constant("planck", "6.62607015e-34 J s"),
        constant("boltzmann", "1.380649e-23 J/K"),
        constant("avogadro", "6.02214076e23 mol^-1"),
        constant("elementary_charge", "1.602176634e-19 C"),
        constant("gas_constant", "8.31446261815324 J/(mol K)"),
        constant("gravity", "9.80665 m/s^2"),
        constant("gravitational_constant", "6.67430e-11 m^3/(kg s^2)"),
    ]
};
