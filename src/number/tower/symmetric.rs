//! The eigenvalues of a symmetric matrix, as reals that can be narrowed like any other.

use std::cmp::Ordering;

use super::{Context, Num};
use crate::error::Result;
use crate::number::ball::symmetric;
use crate::number::real::Real;

impl Num {
    /// The eigenvalues of a real matrix in rising order, or `None` if it is not symmetric.
    ///
    /// None of them ties with zero by being small, since it may be a product of many small numbers.
    /// Where that is in question, `nullity` is asked how many are zero.
    pub fn symmetric_eigenvalues(
        rows: &[Vec<Num>],
        nullity: impl FnOnce() -> Result<usize>,
        cx: &Context,
    ) -> Result<Option<Vec<Num>>> {
        let (size, w) = (rows.len(), &cx.working());
        for (row, entries) in rows.iter().enumerate() {
            for (entry, mirror) in entries[..row].iter().zip(rows) {
                if !are_alike(entry, &mirror[row], size, cx)? {
                    return Ok(None);
                }
            }
        }
        let entries = rows.iter().flatten().map(|x| x.to_real(w)).collect::<Result<_>>()?;
        let values = Real::formulas(entries, size, symmetric::eigenvalues, w)?;
        let open = || values.iter().filter(|x| x.ball().may_hold_zero());
        let zeros = if open().all(|x| x.ball().is_point()) { open().count() } else { nullity()? };
        cx.budget.attempt_proof(|budget| {
            let mut bits = w.bits;
            while zeros > 0 && open().count() > zeros && open().all(Real::is_refinable) {
                bits *= 2;
                open().try_for_each(|x| x.refine(bits, w, budget).map(drop))?;
            }
            Ok(())
        })?;
        let are_found = open().count() <= zeros;
        let number = |x: &Real| match are_found && x.ball().may_hold_zero() {
            true => Ok(Num::Int(0)),
            false => Num::from_real(x.clone(), cx),
        };
        values.iter().map(number).collect::<Result<_>>().map(Some)
    }

    /// Whether this real is zero, or its ball holds zero. Nothing is refined.
    pub fn may_be_zero(&self) -> bool {
        if let Num::Real(x) = self { x.ball().may_hold_zero() } else { self.is_zero() }
    }
}

/// Whether two entries tie, as they would after so many `steps`. What they may still differ by goes
/// into the eigenvalues' radii.
fn are_alike(a: &Num, b: &Num, steps: usize, cx: &Context) -> Result<bool> {
    let w = &cx.working();
    cx.budget.charge(100)?;
    let difference = match (a, b) {
        (Num::Real(a), Num::Real(b)) if a.identity() == b.identity() => return Ok(true),
        (Num::Real(a), b) | (b, Num::Real(a)) => a.after_steps(steps, w).sub(&b.to_real(w)?, w),
        _ => return Ok(a.compare(b, cx)? == Some(Ordering::Equal)),
    };
    Ok(match difference.is_refinable() {
        true => difference.sign(w)?.is_eq(),
        false => difference.ball().may_hold_zero(),
    })
}
