package dev.lowvar.numeric;

/** The elementwise operations of up to three operands. Truth is 1, and falsehood 0. */
public enum Arithmetic {
  NEGATE,
  ABS,
  SQRT,
  EXP,
  EXPM1,
  LOG,
  LOG1P,
  LOG1P_EXP,
  INV_LOGIT,
  FLOOR,
  /** exp(-|a|), which the logistic functions share. */
  DECAY,
  FINITE_OR_ZERO,
  ADD,
  SUBTRACT,
  MULTIPLY,
  DIVIDE,
  MIN,
  MAX,
  POW,
  LOG_SUM_EXP,
  LESS,
  LESS_OR_EQUAL,
  EQUAL,
  /** a - b, but 0 for equal infinities. */
  GAP,
  /** The inverse logit of a, given its decay b. */
  LOGISTIC,
  /** a b, but 0 whenever a is: the chain rule, with a the adjoint. */
  CHAIN,
  /** a / b, but 0 whenever a is. */
  CHAIN_DIVIDE,
  /** a b + c, rounded once. */
  FMA,
  /** a b + c, but c whenever a is 0. */
  CHAIN_ADD,
  /** b where a is not 0, else c. */
  SELECT;

  /** Operands beyond those of the operation are ignored. */
  public double apply(double a, double b, double c) {
    return switch (this) {
      case NEGATE -> -a;
      case ABS -> Math.abs(a);
      case SQRT -> Math.sqrt(a);
      case EXP -> Elementary.exp(a);
      case EXPM1 -> Elementary.expm1(a);
      case LOG -> Elementary.log(a);
      case LOG1P -> Elementary.log1p(a);
      case LOG1P_EXP -> Elementary.log1pExp(a);
      case INV_LOGIT -> Elementary.invLogit(a);
      case FLOOR -> Math.floor(a);
      case DECAY -> Elementary.exp(-Math.abs(a));
      case FINITE_OR_ZERO -> Double.isFinite(a) ? a : 0;
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      case MULTIPLY -> a * b;
      case DIVIDE -> a / b;
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
      case POW -> a == 1 ? 1 : StrictMath.pow(a, b);
      case LOG_SUM_EXP -> Elementary.logSumExp(a, b);
      case LESS -> a < b ? 1 : 0;
      case LESS_OR_EQUAL -> a <= b ? 1 : 0;
      case EQUAL -> a == b ? 1 : 0;
      case GAP -> a == b ? 0 : a - b;
      case LOGISTIC -> (a < 0 ? b : 1) / (b + 1);
      case CHAIN -> a == 0 ? 0 : a * b;
      case CHAIN_DIVIDE -> a == 0 ? 0 : a / b;
      case FMA -> Math.fma(a, b, c);
      case CHAIN_ADD -> a == 0 ? c : Math.fma(a, b, c);
      case SELECT -> a != 0 ? b : c;
    };
  }
}
