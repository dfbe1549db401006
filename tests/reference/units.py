"""Writes tests/data/units/pint.txt: the size of every unit and constant, by pint.

    python3 tests/reference/units.py

Each line is `spelling<TAB>size<TAB>base units`, where the size is a fraction. The tests read that
file and need no Python. They fail if the table has a unit that is missing here.
"""

from fractions import Fraction
from pathlib import Path

import pint

OUTPUT = Path(__file__).parent.parent / "data" / "units" / "pint.txt"

# What pint spells as we do.
ALIKE = """
metre meter m micron angstrom Å inch in foot feet ft yard yd mile mi nautical_mile nmi
astronomical_unit au light_year lightyear ly hectare ha litre liter L l cubic_centimeter cc
gallon gal quart qt pint pt cup fluid_ounce floz tablespoon tbsp teaspoon tsp oil_barrel
imperial_gallon imperial_quart imperial_pint imperial_cup imperial_fluid_ounce
gram g tonne metric_ton t carat grain ounce oz troy_ounce ozt pound lb lbs stone short_ton long_ton
second s sec minute min hour h hr day d week fortnight month year yr century centuries
mile_per_hour mph kph knot radian rad degree deg arcminute arcmin arcsecond arcsec revolution turn
steradian sr hertz Hz rpm revolutions_per_minute kelvin K delta_celsius delta_degC delta_fahrenheit delta_degF
rankine degR newton N kilogram_force kgf pound_force lbf pascal Pa bar atmosphere atm psi mmHg inHg torr
joule J calorie cal electron_volt eV watt_hour Wh watt W horsepower hp metric_horsepower
ampere amp A coulomb C ampere_hour Ah volt V ohm Ω siemens S farad F weber Wb tesla T henry H
bit byte B bps candela cd lumen lm lux lx becquerel Bq gray Gy sievert Sv mole mol katal kat
km Mm Gm Tm Pm Em Zm Ym mm µm um nm pm fm cm dm dam hm aPa zPa yPa rPa qPa RPa QPa
kilometre megametre gigametre terametre petametre exametre zettametre yottametre ronnametre quettametre
millimetre micrometre nanometre picometre femtometre attometre zeptometre yoctometre rontometre
quectometre centimetre decimetre decametre hectometre kg mg mL cL hPa kcal kWh mAh MeV mbar kΩ
kB MB KiB MiB GiB TiB PiB EiB ZiB YiB Mbit kibibyte mebibyte gibibyte tebibyte pebibyte exbibyte
zebibyte yobibyte speed_of_light elementary_charge gravity gravitational_constant
""".split()

# Our spelling, and pint's.
UNLIKE = {
    "acre": "66 * 660 * foot ** 2",  # pint's acre is in survey feet
    "furlong": "660 * foot",  # and so is its furlong
    "parsec": "648000 / pi * au",  # the definition of 2015; pint has the older one
    "Mpc": "648000e6 / pi * au",
    "BTU": "Btu_it",
    "mpg": "mile / gallon",
    "celsius": "delta_degC",
    "fahrenheit": "delta_degF",
    "decade": "10 * year",  # pint's decade is a ratio of frequencies
    "st": "stone",
    "kn": "knot",
    "bbl": "oil_barrel",
    "Mb": "megabit",
    "planck": "planck_constant",
    "boltzmann": "boltzmann_constant",
    "avogadro": "avogadro_constant",
    "gas_constant": "molar_gas_constant",
}

BASES = {
    "meter": "m",
    "kilogram": "kg",
    "second": "s",
    "ampere": "A",
    "kelvin": "K",
    "mole": "mol",
    "candela": "cd",
    "bit": "bit",
    "radian": "rad",
}


def line(registry: pint.UnitRegistry, ours: str, theirs: str) -> str:
    size = registry.Quantity(Fraction(1), "dimensionless") * registry.parse_expression(theirs)
    size = size.to_base_units()
    powers = [(name, power) for name, power in size.unit_items() if name != "count"]
    bases = " ".join(f"{BASES[name]}^{power}" for name, power in powers)
    return f"{ours}\t{Fraction(size.magnitude)}\t{bases}\n"


if __name__ == "__main__":
    units = pint.UnitRegistry(non_int_type=Fraction)
    names = {name: name for name in ALIKE} | UNLIKE
    OUTPUT.parent.mkdir(exist_ok=True)
    OUTPUT.write_text("".join(line(units, *pair) for pair in names.items()), encoding="utf-8")
    print(f"{len(names)} sizes")
