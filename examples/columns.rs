//! Evaluates a formula in `x` and `y` over a grid of four million points, on every core.
//!
//! ```text
//! cargo run --release --example columns -- "if hypot(x, y) < 1 then 4 else 0"
//! ```

use calcscript::Formula;
use rayon::prelude::*;

/// Points along each side of the unit square.
const SIDE: usize = 2000;

/// Large enough to make handing it to a thread cheap, and small enough to keep all of them busy.
const ROWS_PER_TASK: usize = 1 << 16;

/// A quarter of the unit disc, scaled so that its mean is close to π.
const DEFAULT_FORMULA: &str = "if x^2 + y^2 < 1 then 4 else 0";

fn main() -> miette::Result<()> {
    let source = std::env::args().nth(1).unwrap_or_else(|| DEFAULT_FORMULA.to_owned());
    let formula = Formula::new(&source, ["x", "y"])?;

    let centre = |cell: usize| (cell as f64 + 0.5) / SIDE as f64;
    let x: Vec<f64> = (0..SIDE * SIDE).map(|row| centre(row % SIDE)).collect();
    let y: Vec<f64> = (0..SIDE * SIDE).map(|row| centre(row / SIDE)).collect();
    let mut values = vec![0.0; x.len()];

    (
        x.par_chunks(ROWS_PER_TASK),
        y.par_chunks(ROWS_PER_TASK),
        values.par_chunks_mut(ROWS_PER_TASK),
    )
        .into_par_iter()
        .try_for_each(|(x, y, values)| formula.eval_columns(&[x, y], values))?;

    let mean = values.iter().sum::<f64>() / values.len() as f64;
    println!("the mean of `{source}` over the unit square is about {mean:.4}");
    Ok(())
}
