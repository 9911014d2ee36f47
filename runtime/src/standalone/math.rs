//! The functions on floats that no instruction computes. The interpreter uses the same crate.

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
}
