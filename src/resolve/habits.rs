//! The names that Python, spreadsheets and other calculators use, and what to write here.

/// What to write for `name`, in any letter case.
pub(super) fn advice(name: &str) -> Option<&'static str> {
    let lists = |names: &str| names.split(' ').any(|known| known.eq_ignore_ascii_case(name));
    HABITS.iter().find(|(names, _)| lists(names)).map(|(_, help)| *help)
}

/// What to write for a `name` that is a piece of some other notation, to judge by its spelling and
/// by the text before and after it.
pub(super) fn advice_by_shape(name: &str, (before, after): (&str, &str)) -> Option<&'static str> {
    let is_digit = |c: char| c.is_ascii_digit();
    let letters = name.trim_end_matches(is_digit);
    let touches_number = before.ends_with(is_digit);
    let follows_number = before.trim_end_matches(' ').ends_with(is_digit);
    let has_number_after = letters != name || after.trim_start_matches(' ').starts_with(is_digit);
    let is_hexadecimal = |digits: &str| {
        digits.len() > 1 && digits.bytes().all(|it| matches!(it, b'0'..=b'9' | b'A'..=b'F'))
    };
    Some(match letters {
        "x" | "X" if follows_number && has_number_after => "multiply with `*`, as in `3 * 4`",
        "C" | "P" if follows_number && has_number_after => "write `ncr(10, 3)` or `npr(10, 3)`",
        "j" if touches_number && letters == name => "the imaginary unit is `i`, as in `3 + 4i`",
        "k" | "M" | "bn" if touches_number && letters == name => {
            "write the power of ten with `e`: `2.5e3` is 2500, and `1.5e6` is 1500000"
        }
        _ if name.strip_suffix('h').is_some_and(is_hexadecimal) => {
            "a number in base 16 is written `0xFF`"
        }
        _ if letters != name
            && letters.len() == 1
            && letters.starts_with(|c: char| c.is_ascii_uppercase())
            && !follows_number =>
        {
            "there are no cells: write the number, or set the name first, as in `A1 = 5`"
        }
        _ => return None,
    })
}

#[rustfmt::skip]
const HABITS: &[(&str, &str)] = &[
    // Words of other languages
    ("and", "`and` stands between its operands, in lower case: `a and b`"),
    ("or", "`or` stands between its operands, in lower case: `a or b`"),
    ("not", "write `not`, in lower case"),
    ("if iif", "write `if condition then a else b`, in lower case"),
    ("true", "write `true`, in lower case"),
    ("false", "write `false`, in lower case"),
    ("coalesce ifnull nvl", "`a ?? b` gives `b` where `a` is missing"),
    ("null nil none", "the empty value is `()`"),
    ("let var const", "a variable needs no keyword: `x = 1`; the variance is `variance(a)`"),
    ("def fn function func", "a function needs no keyword: `f(x) = x + 1`"),
    ("lambda", "a function with no name is written with `=>`: `x => x^2`"),
    ("import from using math np numpy", "every builtin is there already: write `sqrt(2)`"),
    ("as", "`format(\"{:.1%}\", x)` shows a value as a percentage, and `->` converts a unit"),
    ("is equals", "compare with `==`"),
    ("plus", "add with `+`"),
    ("minus", "subtract with `-`"),
    ("times", "multiply with `*`"),
    ("divided over", "divide with `/`"),
    ("squared cubed", "write a power with `^`: `x^2`"),
    ("percent pct", "write a percentage with `%`: `15% of 200`"),
    ("off", "take a percentage off with `-`: `80 - 15%`"),
    ("thousand million billion", "write the power of ten with `e`: `2.5e6`"),
    ("infinity oo", "infinity is written `inf` or `∞`"),
    ("ans", "`ans` is the last value in the REPL, once there is one; in a script, assign the value to a name"),
    // Arithmetic
    ("sqr square", "`sqrt(x)` is the square root, and `x^2` the square"),
    ("squareroot racine wurzel", "`sqrt(x)` is the square root"),
    ("isqrt", "write `floor(sqrt(n))`, which is exact"),
    ("nthroot nroot", "write `root(x, n)`"),
    ("power", "write `x^n`, or `pow(x, n)`"),
    ("fabs modulus magnitude", "`abs(x)` is the absolute value"),
    ("int integer", "`trunc(x)` drops the fraction, `floor(x)` rounds down, and `number(text)` reads a text"),
    ("float double value parse eval", "`number(text)` reads a number, and `approx(x)` makes one inexact"),
    ("fraction decimal", "numbers are exact already: write `1 / 3` or `0.1`; the format `fraction` prints them so"),
    ("frac fract", "the fractional part is `x - trunc(x)`"),
    ("ceiling roundup", "write `ceil(x)`, or `ceil(x, places: 2)`"),
    ("rounddown", "write `trunc(x)`, or `trunc(x, places: 2)`"),
    ("mround", "write `round(x, step: 5)`"),
    ("quotient floordiv idiv", "`div(a, b)` is the quotient rounded down; `trunc(a / b)` rounds towards 0"),
    ("divmod", "write `[div(a, b), mod(a, b)]`"),
    ("rem remainder fmod modulo", "`a % b` has the sign of `a`, and `mod(a, b)` that of `b`"),
    ("fact", "write `n!`, or `factorial(n)`"),
    ("choose comb combin binomial binom combinations nchoosek", "`ncr(n, k)` is the number of ways to choose `k` of `n`"),
    ("perm permut permutations", "`npr(n, k)` is the number of ways to line up `k` of `n`"),
    ("hcf", "write `gcd(a, b)`"),
    ("factors factorize factorise factorint", "`factor(n)` gives the primes whose product is `n`"),
    ("prime is_prime", "`isprime(n)` tests a number, and `nextprime(n)` finds the next"),
    ("fibonacci", "write `fib(n)`"),
    ("lg", "write `log10(x)` or `log2(x)`"),
    ("loge log1p", "the natural logarithm is `ln(x)`"),
    ("sine", "write `sin(x)`"),
    ("cosine", "write `cos(x)`"),
    ("tangent tg", "write `tan(x)`"),
    ("cosec", "write `csc(x)`"),
    ("sind cosd tand", "mark an angle in degrees with `°`: `sin(30°)`"),
    ("radians", "`30°` is that angle, and `rad(30)` is 30 degrees in radians"),
    ("degrees degree", "`30°` is that angle, and `deg(x)` is `x` radians in degrees"),
    ("complex imag", "write a complex number as `3 + 4i`; its parts are `re(z)` and `im(z)`"),
    ("real", "the real part is `re(z)`"),
    ("phase angle", "the angle of a complex number is `arg(z)`"),
    ("random randint randbetween uniform", "`rand()` is from 0 up to 1, so a die is `1 + floor(6 rand())`"),
    ("diff derivative", "define `f(x)`, and write `f'(2)` for its derivative at 2"),
    ("integral quad", "write `integrate(x => x^2, 0, 1)`"),
    ("fsolve nsolve findroot", "write `solve(x => x^2 - 2, 1)`"),
    // Bases and text
    ("hex dec2hex", "`format(\"{:x}\", 255)` writes a number in base 16, and `0xff` reads one"),
    ("bin dec2bin", "`format(\"{:b}\", 10)` writes a number in base 2, and `0b1010` reads one"),
    ("oct", "`format(\"{:o}\", 8)` writes a number in base 8, and `0o10` reads one"),
    ("hex2dec bin2dec", "write the number with its base: `0xff`, `0b1010`"),
    ("printf sprintf text fixed tofixed", "write `format(\"{:.2}\", x)`"),
    ("println echo puts disp", "write `print(x)`"),
    ("string tostring repr", "`str(x)` gives the text of a value"),
    ("tolower lowercase tolowercase to_lower lcase", "write `lower(text)`"),
    ("toupper uppercase touppercase to_upper ucase", "write `upper(text)`"),
    ("strip", "write `trim(text)`"),
    ("substitute", "write `replace(text, old, new)`"),
    ("substr substring mid left right", "`text[0..3]` gives the first three characters"),
    ("char unichar", "write `chr(65)`; `ord(\"A\")` goes the other way"),
    ("dumps stringify to_json", "`json(value)` gives JSON text"),
    ("loads parse_json", "`from_json(text)` reads JSON"),
    // Lists and maps
    ("dict hashmap", "a map is written `{a: 1, b: 2}`, and `to_map(pairs)` makes one"),
    ("counter value_counts frequency", "`tally(a)` counts each item"),
    ("vlookup xlookup lookup", "make a map, and index it: `to_map(zip(names, prices))[name]`"),
    ("del delete", "`remove(m, key)` takes an entry out of a map"),
    ("length counta", "`len(a)` gives the length"),
    ("append", "`push(a, value)` appends to a list"),
    ("extend", "`concat(a, b)` joins two lists"),
    ("sorted", "write `sort(a)`, `sort(a, key)` or `sort(a, reverse: true)`"),
    ("reversed", "write `reverse(a)`"),
    ("reduce", "write `fold(a, start, f)`"),
    ("enumerate", "write `zip(0..len(a), a)`"),
    ("set distinct", "`unique(a)` gives each item once"),
    ("index find indexof", "`index_of(a, value)` finds an item"),
    ("arange seq", "write `range(from, to, step)`"),
    ("array tuple", "a list is written `[1, 2, 3]`"),
    ("zeros ones", "`[0; n]` is a list of `n` zeros"),
    ("accumulate", "`cumsum(a)` gives the running totals"),
    ("prod", "write `product(a)`"),
    ("sumproduct", "write `sum(a * b)`"),
    ("sumsq", "write `sum(a^2)`"),
    ("sumif countif", "write `sum(a[a > 0])`, or `count(a > 0)`"),
    // Statistics and money
    ("avg average", "`mean(a)` gives the average"),
    ("std stddev sd", "`stdev(a)` is the standard deviation of a sample"),
    ("pstdev stdevp", "for a whole population, write `sqrt(mean((a - mean(a))^2))`"),
    ("mode", "there is no `mode`; `tally(a)` counts each item"),
    ("percentile quartile", "write `quantile(a, 0.25)`, with a share from 0 to 1"),
    ("correl corr pearson corrcoef", "write `correlation(a, b)`"),
    ("normdist normsdist pnorm normalcdf", "write `normcdf(x)`, or `normcdf(x, m: 100, s: 15)`"),
    ("norminv normsinv qnorm", "write `invnorm(p, m, s)`"),
    ("pmt", "the payment is `loan * rate / (1 - (1 + rate)^-n)`, with the rate for one period"),
    ("fv", "the future value is `amount * (1 + rate)^n`"),
    ("pv", "the present value is `amount / (1 + rate)^n`"),
    ("npv", "write `sum k in 0..len(flows) of flows[k] / (1 + rate)^(k + 1)`"),
];
