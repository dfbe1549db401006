//! The circular functions on hardware floats, in degrees.

use std::f64::consts::FRAC_1_SQRT_2;

kernels! {
    sin(x) = sin_cos(x).0;
    cos(x) = sin_cos(x).1;
    tan(x) = { let (sin, cos) = sin_cos(x); sin / cos + 0.0 };
    csc(x) = 1.0 / sin(x);
    sec(x) = 1.0 / cos(x);
    cot(x) = { let (sin, cos) = sin_cos(x); cos / sin + 0.0 };
    asin(x) = if x.abs() == 0.5 { 60.0 * x } else { x.asin().to_degrees() };
    acos(x) = if x.abs() == 0.5 { 90.0 - 60.0 * x } else { x.acos().to_degrees() };
    atan(x) = x.atan().to_degrees();
    atan2(y, x) = y.atan2(x).to_degrees();
    acsc(x) = asin(1.0 / x);
    asec(x) = acos(1.0 / x);
    acot(x) = atan(1.0 / x);
    circle(turns) = turns * 360.0;
}

/// Degrees reduce without error, so that the familiar angles come out exactly.
fn sin_cos(x: f64) -> (f64, f64) {
    let within_turn = x % 360.0;
    let right_angles = (within_turn / 90.0).round();
    let rest = within_turn - 90.0 * right_angles;
    let (sin, cos) = match rest.abs() {
        30.0 => (0.5f64.copysign(rest), 0.75f64.sqrt()),
        45.0 => (FRAC_1_SQRT_2.copysign(rest), FRAC_1_SQRT_2),
        _ => rest.to_radians().sin_cos(),
    };
    // Subtracting from zero makes no negative zero.
    match right_angles as i32 & 3 {
        0 => (sin + 0.0, cos),
        1 => (cos, 0.0 - sin),
        2 => (0.0 - sin, -cos),
        _ => (-cos, sin + 0.0),
    }
}
