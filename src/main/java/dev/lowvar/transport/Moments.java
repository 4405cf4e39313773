package dev.lowvar.transport;

import dev.lowvar.proposal.Rows;

/** Of one variable over equally weighted draws. */
final class Moments {
  private Moments() {}

  static double mean(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum / values.length;
  }

  static double sd(double[] values) {
    double mean = mean(values);
    double sum = 0;
    for (double value : values) {
      sum += (value - mean) * (value - mean);
    }
    return Math.sqrt(sum / values.length);
  }

  static double correlation(double[] a, double[] b) {
    return Rows.dot(standardised(a), standardised(b), a.length) / a.length;
  }

  static double[] centred(double[] values) {
    double mean = mean(values);
    double[] centred = new double[values.length];
    for (int p = 0; p < values.length; p++) {
      centred[p] = values[p] - mean;
    }
    return centred;
  }

  /** A copy with mean 0 and sd 1; all 0 if the values do not vary. */
  static double[] standardised(double[] values) {
    double mean = mean(values);
    double sd = sd(values);
    double[] standard = new double[values.length];
    for (int p = 0; sd > 0 && p < values.length; p++) {
      standard[p] = (values[p] - mean) / sd;
    }
    return standard;
  }
}
