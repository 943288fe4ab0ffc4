// Arithmetic on two doubles at once.

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

export function div(a: v128, b: v128): v128 {
  return f64x2.div(a, b);
}

export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return add(mul(a, b), c);
}

export function zero(): v128 {
  return f64x2.splat(0);
}

export function low(a: v128): v128 {
  return v128.shuffle<f64>(a, a, 0, 0);
}

export function high(a: v128): v128 {
  return v128.shuffle<f64>(a, a, 1, 1);
}

// V8 rebuilds a vector literal from scalars at every use, so constants are loaded from memory instead.
const CONSTANTS = memory.data<f64>([1, -0.5, 1000, -1000, 6755399441055744, 0.7071067811865476, 0.6931471805599453]);

// Chebyshev interpolants: 2^x on -0.5..0.5 (relative error 2e-14), and log((1 + s) / (1 - s)) / s in powers of s^2.
const EXP2 = memory.data<f64>([
  1.0000000000000135, 0.6931471805599462, 0.2402265069564034, 0.05550410866465167, 0.009618129193934313,
  0.0013333558200794592, 0.0001540343375125101, 1.5252672924850737e-5, 1.325964524488711e-6, 1.0205905413765595e-7,
]);
const LOG = memory.data<f64>([
  2.0000000000000004, 0.6666666666655292, 0.40000000061741614, 0.2857141602110767, 0.22223434547517906,
  0.18121934431215214, 0.1683765997068049,
]);

function entry(table: usize, index: i32): v128 {
  return v128.load_splat<f64>(table + 8 * index);
}

export function one(): v128 {
  return entry(CONSTANTS, 0);
}

export function minusHalf(): v128 {
  return entry(CONSTANTS, 1);
}

/** Adding 1.5 * 2^52 rounds to an integer and leaves it in the low bits. */
function rounder(): v128 {
  return entry(CONSTANTS, 4);
}

function linear(table: usize, index: i32, x: v128): v128 {
  return mulAdd(entry(table, index + 1), x, entry(table, index));
}

/** 2^x, saturating at 2^-1000 and 2^1000. */
export function exp2(x: v128): v128 {
  const bounded = f64x2.pmax(f64x2.pmin(x, entry(CONSTANTS, 2)), entry(CONSTANTS, 3));
  const whole = add(bounded, rounder());
  const r = sub(bounded, sub(whole, rounder()));
  const r2 = mul(r, r);
  const r4 = mul(r2, r2);
  const upper = mulAdd(linear(EXP2, 8, r), r4, mulAdd(linear(EXP2, 6, r), r2, linear(EXP2, 4, r)));
  const power = mulAdd(upper, r4, mulAdd(linear(EXP2, 2, r), r2, linear(EXP2, 0, r)));
  return i64x2.add(power, i64x2.shl(whole, 52));
}

/** The natural logarithm of x >= 1. */
export function log(x: v128): v128 {
  const exponent = i64x2.shr_u(i64x2.sub(x, entry(CONSTANTS, 5)), 52);
  const mantissa = i64x2.sub(x, i64x2.shl(exponent, 52));
  const s = div(sub(mantissa, one()), add(mantissa, one()));
  const s2 = mul(s, s);
  const s4 = mul(s2, s2);
  const upper = mulAdd(entry(LOG, 6), s4, linear(LOG, 4, s2));
  const series = mulAdd(upper, mul(s4, s4), mulAdd(linear(LOG, 2, s2), s4, linear(LOG, 0, s2)));
  return mulAdd(s, series, mul(sub(v128.or(exponent, rounder()), rounder()), entry(CONSTANTS, 6)));
}
