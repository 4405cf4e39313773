package dev.lowvar.sampler.independent;

import java.io.Serializable;

/**
 * The sums over a chain's steps from which every estimator of one quantity F follows. A step from X
 * with proposal Y gives: before = F(X); after, F at the next state; expected = F(X) + alpha (F(Y) -
 * F(X)), which is eq 14; control = F~(Y) - E_q F~; and earlier, F at the state before X.
 *
 * <p>Values of F are measured from an origin near their mean, the same for all chains.
 */
final class StepSums implements Serializable {
  private double count;
  private double before;
  private double after;
  private double expected;
  private double control;
  private double earlier;
  private double beforeSquared;
  private double controlSquared;
  private double expectedControl;
  private double beforeExpected;
  private double beforeControl;
  private double earlierExpected;
  private double earlierControl;

  void add(double earlier, double before, double expected, double after, double control) {
    count++;
    this.earlier += earlier;
    this.before += before;
    this.expected += expected;
    this.after += after;
    this.control += control;
    beforeSquared += before * before;
    controlSquared += control * control;
    expectedControl += expected * control;
    beforeExpected += before * expected;
    beforeControl += before * control;
    earlierExpected += earlier * expected;
    earlierControl += earlier * control;
  }

  StepSums plus(StepSums other) {
    StepSums sum = new StepSums();
    sum.count = count + other.count;
    sum.before = before + other.before;
    sum.after = after + other.after;
    sum.expected = expected + other.expected;
    sum.control = control + other.control;
    sum.earlier = earlier + other.earlier;
    sum.beforeSquared = beforeSquared + other.beforeSquared;
    sum.controlSquared = controlSquared + other.controlSquared;
    sum.expectedControl = expectedControl + other.expectedControl;
    sum.beforeExpected = beforeExpected + other.beforeExpected;
    sum.beforeControl = beforeControl + other.beforeControl;
    sum.earlierExpected = earlierExpected + other.earlierExpected;
    sum.earlierControl = earlierControl + other.earlierControl;
    return sum;
  }

  /** Eq 14. */
  double raoBlackwell() {
    return expected / count;
  }

  /** Eq 12, 13 or 26, as the control has it. */
  double imcv() {
    return (expected - control) / count;
  }

  /** Eq 56. */
  double imcvFitted() {
    double c2 = controlCoefficient();
    return (before + poissonCoefficient(c2) * (expected - before - c2 * control)) / count;
  }

  /** Eq 57. The coefficient is the one that the control has in eq 56, for the same reason. */
  double coupling() {
    double c2 = controlCoefficient();
    return (after - poissonCoefficient(c2) * c2 * control) / count;
  }

  /**
   * c2 of appendix E. Eq 54 regresses expected - before on the control. X and Y are independent, so
   * regressing expected alone has the same limit, and it gives exactly 1 when q is the target.
   */
  private double controlCoefficient() {
    double c2 =
        covariance(expectedControl, expected, control)
            / covariance(controlSquared, control, control);
    return Double.isFinite(c2) ? c2 : 0;
  }

  /**
   * c1* of appendix E, which for a reversible chain is (1 + rho1) / (1 - rho2) in the
   * autocorrelations of F. Eq 55 has another limit, far too large with a poor surrogate, because
   * its denominator leaves out the part of F(Y) that the control does not explain.
   */
  private double poissonCoefficient(double c2) {
    double variance = covariance(beforeSquared, before, before);
    double next = expected - c2 * control;
    double lagOne = covariance(beforeExpected - c2 * beforeControl, before, next);
    double lagTwo = covariance(earlierExpected - c2 * earlierControl, earlier, next);
    double c1 = (variance + lagOne) / (variance - lagTwo);
    return c1 > 0 && Double.isFinite(c1) ? c1 : 1;
  }

  private double covariance(double products, double first, double second) {
    return products - first * second / count;
  }
}
