//! What a builtin gives for machine numbers, which the back ends and `Formula` compute themselves.

use num_integer::Integer;

use crate::number::{Num, Rounding, Settings, float};
use crate::value::operators::quick::Operand;
use crate::value::{Run, Value};

/// Below this, the `f64` square root of an integer is whole only if the true root is.
pub(crate) const EXACT_SQUARES: i64 = 1 << (f64::MANTISSA_DIGITS - 1);

/// The ways past a builtin's general code. Each gives just what that code would.
#[derive(Clone, Copy)]
pub(crate) struct FastPath {
    pub intrinsic: Option<Intrinsic>,
    /// In radians, then in degrees.
    unary: [Option<Kernel>; 2],
    binary: [Option<Kernel>; 2],
    /// With hardware floats, integers stay exact. So a kernel applies to them only where the
    /// builtin would turn them into floats anyway, which it does beside so many floats.
    floats_to_widen: usize,
}

/// A function of hardware floats.
#[derive(Clone, Copy)]
pub(crate) enum Kernel {
    Unary(fn(f64) -> f64),
    Binary(fn(f64, f64) -> f64),
}

/// A builtin that a back end or `Formula` has instructions of its own for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Intrinsic {
    Length,
    Push,
    Pop,
    SquareRoot,
    Power,
    Abs,
    Sign,
    Round(Rounding),
    Min,
    Max,
    Clamp,
    Lerp,
    Invlerp,
    FlooredQuotient,
    FlooredRemainder,
    Xor,
    ToBool,
    IsExact,
    IsPrime,
    Member,
    HasGap,
    FillGaps,
}

impl FastPath {
    pub const NONE: FastPath = FastPath {
        intrinsic: None,
        unary: [None; 2],
        binary: [None; 2],
        floats_to_widen: usize::MAX,
    };

    pub const fn intrinsic(intrinsic: Intrinsic) -> FastPath {
        FastPath { intrinsic: Some(intrinsic), ..FastPath::NONE }
    }

    /// A kernel for a float.
    pub const fn unary(kernel: fn(f64) -> f64) -> FastPath {
        FastPath { unary: [Some(Kernel::Unary(kernel)); 2], ..FastPath::NONE }
    }

    /// A kernel for two floats.
    pub const fn binary(kernel: fn(f64, f64) -> f64) -> FastPath {
        FastPath::NONE.or_binary(kernel)
    }

    /// A kernel that is right for integers too, as that of `sin` is.
    pub const fn transcendental(kernel: fn(f64) -> f64) -> FastPath {
        FastPath::unary(kernel).widens_beside(0)
    }

    pub const fn or_binary(self, kernel: fn(f64, f64) -> f64) -> FastPath {
        FastPath { binary: [Some(Kernel::Binary(kernel)); 2], ..self }
    }

    pub const fn or_intrinsic(self, intrinsic: Intrinsic) -> FastPath {
        FastPath { intrinsic: Some(intrinsic), ..self }
    }

    /// The kernel for a function that takes or gives an angle, when that is in degrees.
    pub const fn in_degrees(mut self, kernel: Kernel) -> FastPath {
        match kernel {
            Kernel::Unary(_) => self.unary[1] = Some(kernel),
            Kernel::Binary(_) => self.binary[1] = Some(kernel),
        }
        self
    }

    /// Its kernel is right for integers that an `f64` holds, if so many arguments are `floats`.
    pub const fn widens_beside(self, floats: usize) -> FastPath {
        FastPath { floats_to_widen: floats, ..self }
    }

    /// The kernel for `count` arguments, of which all but so many `floats` are integers in float
    /// arithmetic.
    #[inline(always)]
    pub fn kernel(&self, count: usize, floats: usize, settings: &Settings) -> Option<Kernel> {
        let kernels = match count {
            1 => &self.unary,
            2 => &self.binary,
            _ => return None,
        };
        kernels[usize::from(settings.degrees)].filter(|_| floats >= count.min(self.floats_to_widen))
    }

    /// Whether the result of its kernel is made an integer where it is whole.
    #[inline(always)]
    pub fn rounds(&self) -> bool {
        matches!(self.intrinsic, Some(Intrinsic::Round(_) | Intrinsic::FlooredQuotient))
    }

    /// Gives `None`, having changed nothing, where the builtin's general code must take over.
    #[inline(always)]
    pub(super) fn apply(&self, arguments: &[Value], run: &Run) -> Option<Value> {
        if let Some(intrinsic) = self.intrinsic
            && let Some(value) = intrinsic.apply(arguments, run)
        {
            return Some(value);
        }
        Some(Value::float(self.apply_kernel(arguments, run)?))
    }

    #[inline(always)]
    fn apply_kernel(&self, arguments: &[Value], run: &Run) -> Option<f64> {
        let floats = |x: &Value| usize::from(x.float().is_some());
        let (count, floats, x, y) = match arguments {
            _ if !run.cx.is_float() => return None,
            [x] => (1, floats(x), x, x),
            [x, y] if !self.rounds() => (2, floats(x) + floats(y), x, y),
            _ => return None,
        };
        Some(match self.kernel(count, floats, &run.cx.settings)? {
            Kernel::Unary(kernel) => kernel(x.exactly_widened()?),
            Kernel::Binary(kernel) => kernel(x.exactly_widened()?, y.exactly_widened()?),
        })
    }
}

impl Intrinsic {
    #[inline(always)]
    fn apply(self, arguments: &[Value], run: &Run) -> Option<Value> {
        use Value::{Float, Int, List, Ratio};
        let exact_if_whole = |x: f64| Num::as_whole(x).map_or(Value::float(x), Int);
        Some(match (self, arguments) {
            (Intrinsic::Length, [List(list)]) => Int(list.len() as i64),
            (Intrinsic::Push, [List(list), value]) => {
                list.quick_push(value, run)?;
                Value::Nothing
            }
            (Intrinsic::Pop, [List(list)]) => list.quick_pop(run)?,
            (Intrinsic::SquareRoot, [Float(x)]) => Value::float(float::sqrt(x.get())),
            (Intrinsic::SquareRoot, [Int(n @ 0..EXACT_SQUARES)]) if run.cx.is_float() => {
                exact_if_whole(float::sqrt(*n as f64))
            }
            (Intrinsic::Abs, [Float(x)]) => Value::float(float::abs(x.get())),
            (Intrinsic::Abs, [Int(n)]) => Int(n.checked_abs()?),
            (Intrinsic::Round(_), [Int(n)]) => Int(*n),
            (Intrinsic::Round(mode), [Float(x)]) => exact_if_whole(mode.of_float(x.get())),
            (Intrinsic::Round(mode), [Ratio(q)]) => Int(mode.of_ratio(*q)),
            (Intrinsic::Min, _) => extreme(arguments, i64::min, float::min)?,
            (Intrinsic::Max, _) => extreme(arguments, i64::max, float::max)?,
            (Intrinsic::FlooredQuotient, [Int(a), Int(b @ 1..)]) => Int(Integer::div_floor(a, b)),
            (Intrinsic::FlooredRemainder, [Int(a), Int(b @ 1..)]) => Int(a.mod_floor(b)),
            (Intrinsic::Member, [key, Value::Map(map), ..]) => {
                Value::bool(map.keys().find_quickly(key)?.is_some())
            }
            (Intrinsic::HasGap | Intrinsic::FillGaps, [List(_), ..]) => return None,
            (Intrinsic::FillGaps, [Value::Nothing, value] | [value, _]) => value.duplicate(),
            (Intrinsic::HasGap, [value]) => Value::bool(matches!(value, Value::Nothing)),
            (Intrinsic::Xor, [Int(a), Int(b)]) => Int(a ^ b),
            _ => return None,
        })
    }
}

/// The least or the greatest of machine numbers. It is a float if any of them is.
#[inline(always)]
fn extreme(
    arguments: &[Value],
    of_ints: fn(i64, i64) -> i64,
    of_floats: fn(f64, f64) -> f64,
) -> Option<Value> {
    let (first, others) = arguments.split_first()?;
    let ints = |first| others.iter().try_fold(first, |best, it| Some(of_ints(best, it.int()?)));
    if let Some(best) = first.int().and_then(ints) {
        return Some(Value::Int(best));
    }
    let choose = |best, next: &Value| Some(of_floats(best, next.exactly_widened()?));
    others.iter().try_fold(first.exactly_widened()?, choose).map(Value::float)
}
