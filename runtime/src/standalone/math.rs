//! The functions on floats that no instruction computes. The interpreter uses the same crate.

use super::value::Value;

macro_rules! export {
    ($($symbol:ident = $function:ident($($argument:ident),+);)+) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $symbol($($argument: f64),+) -> f64 {
            libm::$function($($argument),+)
        }
    )+};
}

export! {
    sheer_pow = pow(x, y);
    sheer_atan2 = atan2(y, x);
    sheer_exp = exp(x);
    sheer_log = log(x);
    sheer_sin = sin(x);
    sheer_cos = cos(x);
    sheer_tan = tan(x);
    sheer_asin = asin(x);
    sheer_acos = acos(x);
    sheer_atan = atan(x);
    sheer_sinh = sinh(x);
    sheer_cosh = cosh(x);
    sheer_tanh = tanh(x);
    sheer_asinh = asinh(x);
    sheer_acosh = acosh(x);
    sheer_atanh = atanh(x);
    sheer_exp2 = exp2(x);
    sheer_expm1 = expm1(x);
    sheer_log2 = log2(x);
    sheer_log10 = log10(x);
    sheer_log1p = log1p(x);
    sheer_cbrt = cbrt(x);
    sheer_erf = erf(x);
    sheer_erfc = erfc(x);
    sheer_gamma = tgamma(x);
    sheer_lgamma = lgamma(x);
    sheer_round = round(x);
    sheer_hypot = hypot(x, y);
    sheer_fmod = fmod(x, y);
    sheer_mul_add = fma(x, y, z);
}

/// No larger power makes a difference.
#[unsafe(no_mangle)]
extern "C" fn sheer_scale(x: f64, power: Value) -> f64 {
    libm::scalbn(x, power.int().clamp(-9999, 9999) as i32)
}
