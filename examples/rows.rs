//! One exact program over many rows, on every core.

use calcscript::{BigRational, Engine, Result};
use rayon::prelude::*;

const INCOME_TAX: &str = "
    above(threshold) = max(income - threshold - 1500 children, 0)
    0.2 above(12_000) + 0.2 above(50_000)
";

fn total_tax(households: u32) -> Result<BigRational> {
    let program = Engine::new().compile_with(INCOME_TAX, ["income", "children"])?;
    // A value stays on its thread, so each is converted before it leaves.
    let tax = |row: u32| program.run([(row * 7 % 90_000).into(), (row % 4).into()])?.try_into();
    (0..households).into_par_iter().map(|row| -> Result<BigRational> { tax(row) }).sum()
}

fn main() -> Result<()> {
    println!("{}", calcscript::Value::from(total_tax(200_000)?));
    Ok(())
}

#[test]
fn the_total_is_exact() {
    let above = |row: i64, threshold: i64| (row * 7 - threshold - 1500 * (row % 4)).max(0);
    let fifths: i64 = (0..9000).map(|row| above(row, 12_000) + above(row, 50_000)).sum();
    assert_eq!(total_tax(9000).unwrap(), BigRational::new(fifths.into(), 5.into()));
}
