//! Seeded, well-formed programs that use every form of the language.

use crate::random::Dice;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Number,
    List,
    Map,
    /// With its number of parameters.
    Function(usize),
}

pub struct Generator {
    dice: Dice,
    names: Vec<(String, Kind)>,
    in_loop: bool,
    in_function: bool,
}

#[rustfmt::skip]
const NUMBERS: &[&str] = &[
    "0", "0", "1", "1", "1", "2", "2", "2", "3", "4", "5", "7", "8", "10", "63", "(-1)", "(-2)",
    "(-6)", "0.5", "0.25", "1.5", "(-0.1)", "4294967296", "3037000500", "9007199254740993",
    "9223372036854775807", "(-9223372036854775808)", "9", "(-2.5)", "9007199254740992",
];
const ARITHMETIC: &[&str] = &["+", "+", "+", "-", "-", "*", "*", "*", "/", "%"];
const COMPARISONS: &[&str] = &["<", "<=", ">", ">=", "==", "!=", "~=="];

impl Generator {
    pub fn new(seed: u64) -> Generator {
        Generator { dice: Dice(seed), names: Vec::new(), in_loop: false, in_function: false }
    }

    /// One input of a session. It may use what earlier ones defined.
    pub fn input(&mut self) -> String {
        let mut source = String::new();
        if self.names.is_empty() {
            source = format!(
                "x = {}; y = {}; a = [3, 1, 2, 0]; o = {{n: 2, l: [1, 5], 3: 4}};\n",
                self.dice.pick(NUMBERS),
                self.dice.pick(NUMBERS)
            );
            self.names = vec![
                ("x".into(), Kind::Number),
                ("y".into(), Kind::Number),
                ("a".into(), Kind::List),
                ("o".into(), Kind::Map),
            ];
        }
        source + &self.statements(4, 3)
    }

    /// Forgets the names that a session does not have, since the input that made them failed.
    pub fn keep_names(&mut self, is_defined: impl Fn(&str) -> bool) {
        self.names.retain(|(name, _)| is_defined(name));
    }

    fn name_of(&mut self, wanted: impl Fn(Kind) -> bool) -> Option<(String, Kind)> {
        let found: Vec<_> = self.names.iter().filter(|(_, kind)| wanted(*kind)).cloned().collect();
        (!found.is_empty()).then(|| self.dice.pick(&found))
    }

    fn variable(&mut self, kind: Kind) -> Option<String> {
        self.name_of(|found| found == kind).map(|(name, _)| name)
    }

    fn declare(&mut self, kind: Kind) -> String {
        let name = match kind {
            Kind::Number => format!("n{}", self.dice.below(6)),
            Kind::List => format!("l{}", self.dice.below(3)),
            Kind::Map => format!("o{}", self.dice.below(2)),
            Kind::Function(parameters) => format!("f{parameters}_{}", self.dice.below(3)),
        };
        self.names.push((name.clone(), kind));
        name
    }

    fn scoped(&mut self, inside: impl FnOnce(&mut Self) -> String) -> String {
        let outside = (self.names.len(), self.in_loop, self.in_function);
        let source = inside(self);
        self.names.truncate(outside.0);
        (self.in_loop, self.in_function) = (outside.1, outside.2);
        source
    }

    fn statements(&mut self, most: usize, depth: usize) -> String {
        let mut source = String::new();
        for _ in 0..self.dice.below(most + 1) {
            source += &(self.statement(depth) + ";\n");
        }
        source + &self.number(depth)
    }

    fn block(&mut self, depth: usize) -> String {
        self.scoped(|this| format!("{{ {} }}", this.statements(2, depth)))
    }

    fn statement(&mut self, depth: usize) -> String {
        let inner = depth.saturating_sub(1);
        match self.dice.below(if depth == 0 { 7 } else { 21 }) {
            0 | 1 => self.assignment(Kind::Number, depth),
            2 | 3 => self.update(depth),
            4 => self.assignment(Kind::List, depth),
            5 => self.store(depth),
            6 => format!("push({}, {})", self.list(0), self.any(inner)),
            7 => format!("print({}, {})", self.any(inner), self.boolean(inner)),
            8 | 9 => self.definition(inner),
            10 => format!("if {} then {}", self.boolean(inner), self.statement(inner)),
            11 => format!(
                "if {} {} else {}",
                self.boolean(inner),
                self.block(inner),
                self.block(inner)
            ),
            12 => self.each("for", inner),
            13 => self.scoped(|this| this.counted_while(inner)),
            14 => format!(
                "{} += {}",
                self.variable(Kind::List).unwrap_or("a".into()),
                self.number(inner)
            ),
            17 => {
                let (name, element) =
                    (self.variable(Kind::Number).unwrap_or("x".into()), self.element(0));
                format!("[{name}, {element}] = [{element}, {}]", self.number(inner))
            }
            18 => self.assignment(Kind::Map, depth),
            19 => {
                let (map, key) = (self.map(0), self.key(inner));
                format!("{map}[{key}] = ({map}[{key}] ?? 0) + {}", self.number(inner))
            }
            15 => self.shuffle(inner),
            16 => format!("if len({0}) > 2 then print(pop({0}))", self.list(0)),
            _ => format!("if {} then {}", self.boolean(inner), self.escape(inner)),
        }
    }

    /// Moves lists into and out of another, while an expression still holds one of them.
    fn shuffle(&mut self, depth: usize) -> String {
        let (first, second, item) = (self.list(depth), self.list(depth), self.any(depth));
        let change =
            self.dice.pick(&["r[0] = r[1]", "pop(r)", "r[1] = s", "push(r, r[0])", "r = [s]"]);
        let held =
            self.dice.pick(&["[r[1], (CHANGE)]", "both(r[1], (CHANGE))", "after(r[1], r, s)"]);
        format!(
            "{{ r = [{first}, [{second}]]; s = {item}; both(u, v) = [v, u]; \
             after(u, r, s) = {{ {change}; u }}; print({}, r) }}",
            held.replace("CHANGE", change)
        )
    }

    fn assignment(&mut self, kind: Kind, depth: usize) -> String {
        let value = match kind {
            Kind::List => self.list(depth),
            Kind::Map => self.map(depth),
            _ => self.number(depth),
        };
        format!("{} = {value}", self.declare(kind))
    }

    fn update(&mut self, depth: usize) -> String {
        let target = self.variable(Kind::Number).unwrap_or("x".into());
        format!("{target} {}= {}", self.dice.pick(ARITHMETIC), self.number(depth))
    }

    fn store(&mut self, depth: usize) -> String {
        let operator = self.dice.pick(&["=", "=", "+=", "*="]);
        format!("{} {operator} {}", self.element(depth), self.number(depth))
    }

    fn element(&mut self, depth: usize) -> String {
        if self.dice.below(6) == 0 {
            return format!("{}.{}", self.map(0), self.dice.pick(&["n", "n", "l[1]"]));
        }
        let list = self.variable(Kind::List).unwrap_or("a".into());
        let index = match self.dice.below(5) {
            4 => format!("{} {} {}", self.number(0), self.dice.pick(&["+", "-"]), self.number(0)),
            0 => format!("floor(abs({})) % len({list})", self.number(depth.saturating_sub(1))),
            1 => self
                .names
                .iter()
                .rev()
                .find(|(name, _)| name == "k")
                .map_or("0".into(), |(name, _)| name.clone()),
            _ => self.dice.pick(&["0", "1"]).into(),
        };
        format!("{list}[{index}]")
    }

    fn definition(&mut self, depth: usize) -> String {
        let count = self.dice.below(3);
        let name = self.declare(Kind::Function(count));
        self.scoped(|this| {
            (this.in_loop, this.in_function) = (false, true);
            let mut parameters: Vec<String> =
                ["p", "q"][..count].iter().map(|name| name.to_string()).collect();
            this.names.extend(parameters.iter().map(|name| (name.clone(), Kind::Number)));
            if this.dice.below(4) == 0 {
                parameters.push(format!("d = {}", this.number(1)));
                this.names.push(("d".into(), Kind::Number));
            }
            let again = ["p - 1", "q + p"][..count].join(", ");
            let body = match this.dice.below(3) {
                0 if count > 0 => format!(
                    "if p <= 0 || p > 9 then {} else {} + {name}({again})",
                    this.number(depth),
                    this.number(depth)
                ),
                1 => this.number(depth),
                _ => this.block(depth),
            };
            format!("{name}({}) = {body}", parameters.join(", "))
        })
    }

    fn each(&mut self, keyword: &str, depth: usize) -> String {
        let items = match self.dice.below(8) {
            0 | 1 => self.list(depth),
            2 => format!("{}..{}", self.dice.pick(&["0.5", "(-1)"]), self.dice.pick(&["2", "2.5"])),
            3 => "9223372036854775806..=9223372036854775807".into(),
            4 => format!("(0..={})", self.dice.below(3)),
            _ => format!("0..{}", self.dice.below(5)),
        };
        self.scoped(|this| {
            this.in_loop = true;
            this.names.push(("k".into(), Kind::Number));
            format!("({keyword} k in {items} {})", this.block(depth))
        })
    }

    fn counted_while(&mut self, depth: usize) -> String {
        let extra = if self.dice.below(2) == 0 {
            String::new()
        } else {
            format!(" && {}", self.boolean(depth))
        };
        let counter = format!("w{depth}");
        self.in_loop = true;
        let body = self.block(depth);
        match self.dice.below(3) {
            0 => format!(
                "{{ {counter} = 0; loop {{ {counter} += 1; if {counter} > 3 break {counter}; {body} }} }}"
            ),
            _ => format!(
                "{{ {counter} = 0; while {counter} < 3{extra} {{ {counter} += 1; {body} }}; {counter} }}"
            ),
        }
    }

    fn escape(&mut self, depth: usize) -> String {
        match self.dice.below(4) {
            0 if self.in_loop => "(break)".into(),
            1 if self.in_loop => "(continue)".into(),
            2 if self.in_loop => format!("(break {})", self.number(depth)),
            _ if self.in_function => format!("(return {})", self.number(depth)),
            _ => self.number(depth),
        }
    }

    fn any(&mut self, depth: usize) -> String {
        match self.dice.below(12) {
            0 => self.boolean(depth),
            1 => self.list(depth),
            4 => self.map(depth),
            2 => self.dice.pick(&["()", "\"t\"", "(1..3)", "abs"]).into(),
            3 => self.name_of(|_| true).map_or("x".into(), |(name, _)| name),
            _ => self.number(depth),
        }
    }

    fn number(&mut self, depth: usize) -> String {
        let Some(inner) = depth.checked_sub(1) else {
            let variable = self.variable(Kind::Number).filter(|_| self.dice.below(3) > 0);
            return variable.unwrap_or_else(|| self.dice.pick(NUMBERS).into());
        };
        match self.dice.below(82) {
            0..=13 => self.number(0),
            14..=27 => {
                format!(
                    "({} {} {})",
                    self.number(inner),
                    self.dice.pick(ARITHMETIC),
                    self.number(inner)
                )
            }
            28..=31 => format!(
                "(({} {} {}) {} {})",
                self.number(0),
                self.dice.pick(ARITHMETIC),
                self.number(0),
                self.dice.pick(ARITHMETIC),
                self.number(inner)
            ),
            32 => format!(
                "({} {} {} * {})",
                self.number(inner),
                self.dice.pick(ARITHMETIC),
                self.number(0),
                self.number(0)
            ),
            33 => format!(
                "(floor({}) {} {})",
                self.number(inner),
                self.dice.pick(&["&", "|", "<<", ">>", "^"]),
                self.dice.below(5)
            ),
            34 => format!("({}{})", self.dice.pick(&["-", "-", "+"]), self.number(inner)),
            35..=38 => self.element(inner),
            39..=43 => self.call(inner),
            44..=46 => format!(
                "(if {} then {} else {})",
                self.boolean(inner),
                self.number(inner),
                self.number(inner)
            ),
            47..=49 => format!(
                "(if {} then {} else {})",
                self.boolean(inner),
                self.escape(inner),
                self.number(inner)
            ),
            50 | 51 => format!("({})", self.block(inner)),
            52 => format!("({})", self.assignment(Kind::Number, inner)),
            53 => format!("({})", self.update(inner)),
            54 => format!("({})", self.store(inner)),
            55 | 56 => self.each("sum", inner),
            57 => self.each("product", inner),
            58 => format!("({})", self.scoped(|this| this.counted_while(inner))),
            59 | 60 | 71..=76 => self.builtin(inner),
            61 => format!(
                "({{ m = [{}, {}]; j = 1; h = 0; m[j][h] }})",
                self.list(inner),
                self.list(inner)
            ),
            62 => (0..10).map(|_| self.number(0)).collect::<Vec<_>>().join(" + "),
            63..=68 => self.notation(inner),
            77..=80 => self.fallback(inner),
            69 | 70 => self.measured(inner),
            _ => self.any(inner),
        }
    }

    /// A map with the fields `n` and `l`, and perhaps more.
    fn map(&mut self, depth: usize) -> String {
        let Some(inner) = depth.checked_sub(1) else {
            return self.variable(Kind::Map).unwrap_or("o".into());
        };
        let fields = format!("n: {}, l: {}", self.number(inner), self.list(inner));
        match self.dice.below(4) {
            0 => format!("({{{fields}, ({}): {}}})", self.key(inner), self.number(0)),
            1 => format!("merge({{:}}, {})", self.map(inner)),
            _ => format!("({{{fields}}})"),
        }
    }

    fn key(&mut self, depth: usize) -> String {
        match self.dice.below(4) {
            0 => self.dice.pick(&["\"t\"", "3", "[1, 2]", "true"]).into(),
            _ => format!("floor({})", self.number(depth)),
        }
    }

    fn fallback(&mut self, depth: usize) -> String {
        let (map, other) = (self.map(depth), self.number(depth));
        match self.dice.below(5) {
            0 => format!("({map}.n ?? ({other}))"),
            1 => format!("({map}.gift.n ?? {map}[{}] ?? ({other}))", self.key(depth)),
            2 => format!("sum([{map}, {{:}}].n ?? ({other}))"),
            3 => format!("len({map}.{} ?? [])", self.dice.pick(&["l", "gift"])),
            _ => format!("({map}[{}] ?? ({other}))", self.key(depth)),
        }
    }

    /// A list that is chosen or made from another.
    fn selection(&mut self, depth: usize) -> String {
        let (list, bound) = (self.list(depth), self.number(0));
        let logic = self.dice.pick(&["and", "or", "&&", "||", "and not"]);
        match self.dice.below(6) {
            0 => format!("{list}[{}]", self.dice.pick(&["0..2", "0..=1", "[1, 0, 1]"])),
            1 => format!("({{ s = {list}; s[s > ({bound}) {logic} s < 3 or s > 1] }})"),
            2 => {
                format!("({{ s = {list}; print(0 < s <= 2 {logic} {}); s }})", self.boolean(depth))
            }
            3 => format!("[u * v for u in {list} for [_, v] in {{1: 2, 3: {bound}}}]"),
            _ => self.scoped(|this| {
                this.in_loop = true;
                this.names.push(("k".into(), Kind::Number));
                format!(
                    "[{} for k in {list} if k < 4 or {}]",
                    this.block(depth),
                    this.boolean(depth)
                )
            }),
        }
    }

    fn membership(&mut self, depth: usize) -> String {
        let collection = match self.dice.below(4) {
            0 => self.map(depth),
            1 => format!("0{}({})", self.dice.pick(&["..", "..="]), self.number(depth)),
            _ => self.list(depth),
        };
        format!(
            "(floor({}) {} {collection})",
            self.number(depth),
            self.dice.pick(&["in", "not in"])
        )
    }

    fn builtin(&mut self, depth: usize) -> String {
        const UNARY: &[&str] = &["abs", "floor", "ceil", "round", "trunc", "sqrt", "sqrt", "atan"];
        const BINARY: &[&str] = &["min", "max", "min", "max", "div", "mod", "hypot"];
        let (a, b) = (self.number(depth), self.number(0));
        match self.dice.below(24) {
            0..=8 => format!("{}({a})", self.dice.pick(UNARY)),
            9..=15 => format!("{}({a}, {b})", self.dice.pick(BINARY)),
            16 | 17 => format!("floor({a} / {b})"),
            19 => format!("min({a}, {b}, {}inf)", self.dice.pick(&["", "", "-"])),
            18 => format!("xor(~floor({a}), floor({b}))"),
            20 => format!("({b} ^ mod(floor({a}), 5))"),
            21 => format!("fold({}, {a}, (u, v) => u + v * {b})", self.list(0)),
            22 => format!("len(filter({}, u => u < {b}))", self.list(depth)),
            _ => format!("({{ g(u) = u * u + {b}; g'({}) }})", self.dice.pick(&["1", "0.5"])),
        }
    }

    /// A number that is worked out through units, or now and then a quantity.
    fn measured(&mut self, depth: usize) -> String {
        let (a, b) = (self.number(depth), self.number(0));
        match self.dice.below(5) {
            0 => format!("((({a}) ft + 5 ft 3 in -> cm) / 1 cm)"),
            1 => format!("(max(({a}) km, ({b}) mi) / 30 min / 1 km/hour)"),
            2 => format!("((({a}) °C - 50 °F to K) / 1 K)"),
            3 => format!("((sum k in 1..=3 of k kg * ({a})) / 1/2 lb)"),
            _ => format!("(({a}) km)"),
        }
    }

    /// The forms that are lowered to others.
    fn notation(&mut self, depth: usize) -> String {
        let (a, b) = (self.number(depth), self.number(depth));
        match self.dice.below(7) {
            0 => format!("(({a}) {} ({b})%)", self.dice.pick(&["+", "-", "*"])),
            1 => format!("(({a})% of ({b}))"),
            2 => format!("(√({a}) + ({b})°)"),
            3 => format!("round(places: {}, x: {a})", self.dice.below(3)),
            4 => format!("({{ g = (u, v) => u - v; g(v: {a}, u: {b}) }})"),
            5 => format!("({{ [u, v] = [{a}, {b}]; u * v }})"),
            _ => format!("(sum [u, v] in zip({}, [{a}, {b}, 1]) of u v)", self.list(depth)),
        }
    }

    fn call(&mut self, depth: usize) -> String {
        let Some((name, Kind::Function(count))) =
            self.name_of(|kind| matches!(kind, Kind::Function(_)))
        else {
            return self.number(depth);
        };
        let count = count + usize::from(self.dice.below(20) == 0);
        format!("{name}({})", (0..count).map(|_| self.number(depth)).collect::<Vec<_>>().join(", "))
    }

    fn list(&mut self, depth: usize) -> String {
        let inner = depth.saturating_sub(1);
        match self.dice.below(if depth == 0 { 1 } else { 9 }) {
            0 | 1 => self.variable(Kind::List).unwrap_or("a".into()),
            7 | 8 => self.selection(inner),
            2 | 3 => {
                format!("[{}, {}, {}]", self.number(inner), self.number(inner), self.number(0))
            }
            4 if self.dice.below(4) == 0 => {
                let (entry, row) = (self.number(inner), self.number(0));
                format!("([[{entry}, 1], [2, 3]] @ [[[{row}, 4]][0, 0], 5])")
            }
            4 => format!("[{}; {}]", self.number(inner), 2 + self.dice.below(4)),
            5 => format!(
                "({} {} {})",
                self.list(inner),
                self.dice.pick(ARITHMETIC),
                self.number(inner)
            ),
            _ => format!(
                "map({}, {})",
                self.list(inner),
                self.variable(Kind::Function(1)).unwrap_or("abs".into())
            ),
        }
    }

    fn boolean(&mut self, depth: usize) -> String {
        let inner = depth.saturating_sub(1);
        match self.dice.below(if depth == 0 { 6 } else { 17 }) {
            0 => format!(
                "({} {} {})",
                self.element(inner),
                self.dice.pick(COMPARISONS),
                self.number(0)
            ),
            1..=3 => format!(
                "({} {} {})",
                self.number(inner),
                self.dice.pick(COMPARISONS),
                self.number(inner)
            ),
            4 => {
                format!(
                    "({} % {} {} 0)",
                    self.number(0),
                    self.number(0),
                    self.dice.pick(&["==", "!="])
                )
            }
            5 => self.dice.pick(&["true", "false"]).into(),
            6 | 7 => format!(
                "({} {} {})",
                self.boolean(inner),
                self.dice.pick(&["&&", "||", "and", "or"]),
                self.boolean(inner)
            ),
            15 | 16 => self.membership(inner),
            8 => format!("(not {})", self.boolean(inner)),
            9 => format!(
                "({} < {} <= {})",
                self.number(inner),
                self.number(inner),
                self.number(inner)
            ),
            10 => format!(
                "({{ b = [true, {}]; j = 1; if not b[j] then false else true }})",
                self.boolean(inner)
            ),
            12 => format!("({} {} ())", self.any(inner), self.dice.pick(&["==", "!="])),
            13 => format!(
                "({} {} {})",
                self.boolean(inner),
                self.dice.pick(&COMPARISONS[..6]),
                self.boolean(inner)
            ),
            11 => format!("({} == {})", self.list(inner), self.list(inner)),
            _ if self.dice.below(4) == 0 => self.any(inner),
            _ => format!(
                "({{ t = {}; t {}= {}; t }})",
                self.boolean(inner),
                self.dice.pick(&["&&", "||"]),
                self.boolean(inner)
            ),
        }
    }
}
