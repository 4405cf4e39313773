package dev.lowvar.diagnostic;

import java.util.Arrays;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;

/**
 * R-hat and effective sample size of chains cut in half (Vehtari, Gelman, Simpson, Carpenter and
 * Buerkner 2021, section 3). A chain of odd length loses its middle draw.
 */
final class SplitChains {
  /** Most sums end after a few lags. One that gets this far is finished by Fourier transform. */
  private static final int DIRECT_LAGS = 256;

  /** Chain after chain, to be filled in before {@link #centre}. */
  final double[] values;

  private final int length;
  private final int half;
  private final double[] means;
  private double[] transformed = {};
  private double within;
  private double total;

  SplitChains(int chains, int length) {
    this.length = length;
    half = length / 2;
    values = new double[chains * length];
    means = new double[2 * chains];
  }

  /** Subtracts each half's mean and finds the variances of equations 2 and 3. */
  void centre() {
    double grandMean = 0;
    for (int h = 0; h < means.length; h++) {
      int start = start(h);
      double mean = sum(start) / half;
      for (int i = start; i < start + half; i++) {
        values[i] -= mean;
      }
      means[h] = mean;
      grandMean += mean / means.length;
    }
    double between = 0;
    for (double mean : means) {
      between += (mean - grandMean) * (mean - grandMean) / (means.length - 1);
    }
    transformed = new double[0];
    double variance = autocovariance(0);
    within = variance * half / (half - 1);
    total = variance + between;
  }

  /** Equation 4. NaN when nothing varies. */
  double rhat() {
    return Math.sqrt(total / within);
  }

  /** Equations 10 to 13, cut off by Geyer's (1992) initial monotone sequence. */
  double effectiveSize() {
    if (half < 3 || !(total > 0)) {
      return Double.NaN;
    }
    double even = 1;
    double pair = even + autocorrelation(1);
    double smallestPair = pair;
    double time = -1;
    int lag = 0;
    while (lag < half - 5 && pair > 0) {
      smallestPair = Math.min(smallestPair, pair);
      time += 2 * smallestPair;
      lag += 2;
      even = autocorrelation(lag);
      pair = even + autocorrelation(lag + 1);
    }
    // The last even lag steadies the estimate for antithetic chains.
    time = lag == 0 ? 2 : time + (pair >= 0 ? even : Math.max(even, 0));
    double size = (double) means.length * half;
    return size / Math.max(time, 1 / StrictMath.log10(size));
  }

  private double autocorrelation(int lag) {
    return 1 - (within - autocovariance(lag)) / total;
  }

  private double autocovariance(int lag) {
    if (lag == DIRECT_LAGS) {
      transformed = allLaggedProducts();
    }
    double sum = 0;
    if (lag >= DIRECT_LAGS) {
      sum = transformed[lag];
    } else {
      for (int h = 0; h < means.length; h++) {
        sum += laggedProduct(start(h), lag);
      }
    }
    return sum / half / means.length;
  }

  private int start(int h) {
    return h / 2 * length + h % 2 * (length - half);
  }

  private double sum(int start) {
    double even = 0;
    double odd = half % 2 == 1 ? values[start + half - 1] : 0;
    for (int i = start; i < start + half - 1; i += 2) {
      even += values[i];
      odd += values[i + 1];
    }
    return even + odd;
  }

  /** Four sums, since one would wait on each addition. */
  private double laggedProduct(int start, int lag) {
    double[] x = values;
    int end = start + half - lag;
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int i = start;
    for (; i < end - 3; i += 4) {
      a += x[i] * x[i + lag];
      b += x[i + 1] * x[i + lag + 1];
      c += x[i + 2] * x[i + lag + 2];
      d += x[i + 3] * x[i + lag + 3];
    }
    for (; i < end; i++) {
      a += x[i] * x[i + lag];
    }
    return (a + b) + (c + d);
  }

  private double[] allLaggedProducts() {
    int padded = 4 * Integer.highestOneBit(half);
    double[][] power = new double[2][padded];
    double[][] wave = new double[2][padded];
    for (int h = 0; h < means.length; h++) {
      Arrays.fill(wave[0], 0);
      Arrays.fill(wave[1], 0);
      System.arraycopy(values, start(h), wave[0], 0, half);
      FastFourierTransformer.transformInPlace(
          wave, DftNormalization.STANDARD, TransformType.FORWARD);
      for (int i = 0; i < padded; i++) {
        power[0][i] += wave[0][i] * wave[0][i] + wave[1][i] * wave[1][i];
      }
    }
    FastFourierTransformer.transformInPlace(
        power, DftNormalization.STANDARD, TransformType.INVERSE);
    return power[0];
  }
}
