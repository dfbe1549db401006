//! Numbers in English words, on the short scale.

#[rustfmt::skip]
const BELOW_TWENTY: [&str; 20] = [
    "zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven",
    "twelve", "thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen",
];

const TENS: [&str; 8] =
    ["twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety"];

/// The powers of a thousand, from the first.
#[rustfmt::skip]
const SCALES: [&str; 21] = [
    "thousand", "million", "billion", "trillion", "quadrillion", "quintillion", "sextillion",
    "septillion", "octillion", "nonillion", "decillion", "undecillion", "duodecillion",
    "tredecillion", "quattuordecillion", "quindecillion", "sexdecillion", "septendecillion",
    "octodecillion", "novemdecillion", "vigintillion",
];

pub const ONE: &str = BELOW_TWENTY[1];

/// The least power of ten that has no name.
pub const NAMED_BELOW: i64 = 3 * (SCALES.len() as i64 + 1);

/// Spells the digits on each side of a point, times ten to a `power`, as they are read aloud.
pub fn spell((whole, decimals): (&[u8], &[u8]), power: i64) -> String {
    let mut text = spell_whole(whole);
    if !decimals.is_empty() {
        text += " point";
        text.extend(decimals.iter().flat_map(|&digit| [" ", BELOW_TWENTY[usize::from(digit)]]));
    }
    if power != 0 {
        text += " times ten to the power of ";
        text += if power < 0 { "minus " } else { "" };
        let values: Vec<u8> = power.abs().to_string().bytes().map(|digit| digit - b'0').collect();
        text += &spell_whole(&values);
    }
    text
}

fn spell_whole(values: &[u8]) -> String {
    let mut words: Vec<String> = Vec::new();
    for (scale, group) in values.rchunks(3).enumerate().rev() {
        let number = group.iter().fold(0, |number, &digit| 10 * number + usize::from(digit));
        if number >= 100 {
            words.push(format!("{} hundred", BELOW_TWENTY[number / 100]));
        }
        match (number % 100, number % 10) {
            (0, _) => {}
            (small @ ..20, _) => words.push(BELOW_TWENTY[small].to_owned()),
            (rest, 0) => words.push(TENS[rest / 10 - 2].to_owned()),
            (rest, unit) => words.push(format!("{}-{}", TENS[rest / 10 - 2], BELOW_TWENTY[unit])),
        }
        if number > 0 && scale > 0 {
            words.push(SCALES[scale - 1].to_owned());
        }
    }
    if words.is_empty() { BELOW_TWENTY[0].to_owned() } else { words.join(" ") }
}
