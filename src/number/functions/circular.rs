//! The sine and the cosine.

use super::angle::Angle;
use super::apply;
use crate::error::Result;
use crate::number::real::{Real, RealExt};
use crate::number::{Context, Num, float, kernel};

impl Num {
    pub fn sin(&self, cx: &Context) -> Result<Num> {
        apply(self, cx, float::sin, || {
            let [sin, cos, sinh, cosh] = factors(self, cx)?;
            Num::from_reals(sin * cosh, cos * sinh, cx)
        })
    }

    pub fn cos(&self, cx: &Context) -> Result<Num> {
        apply(self, cx, float::cos, || {
            let [sin, cos, sinh, cosh] = factors(self, cx)?;
            Num::from_reals(cos * cosh, -(sin * sinh), cx)
        })
    }
}

fn factors(z: &Num, cx: &Context) -> Result<[Real; 4]> {
    let (x, y) = z.parts();
    let (sin, cos) = Angle::from_radians(x, cx.guarded(), cx)?.sin_cos(cx)?;
    let grown = kernel::exp_m1(&y.to_real(cx.guarded() + 32, &cx.budget)?.size(), &cx.budget)?;
    let shrunk = &grown / (&grown + 1u8);
    let sinh = (&grown + &shrunk).scaled(-1).negated_if(y.is_negative());
    Ok([sin, cos, sinh, (grown * shrunk).scaled(-1) + 1u8])
}
