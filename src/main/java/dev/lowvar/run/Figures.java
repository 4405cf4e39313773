package dev.lowvar.run;

import dev.lowvar.diagnostic.DrawStatistics;
import dev.lowvar.estimator.Histograms;
import dev.lowvar.estimator.Marginals;
import dev.lowvar.target.Quantity;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Numbers as the API gives them: null wherever they are not finite. */
final class Figures {
  private static final List<String> KEYS =
      Marginals.PROBABILITIES.stream().map(String::valueOf).toList();

  private Figures() {}

  static Result.Quantity of(
      Quantity quantity, int k, Headlines headlines, DrawStatistics statistics) {
    boolean constant = headlines.constant(k);
    double plainError = headlines.mcse(headlines.of("plain"), k);
    Map<String, Result.Estimate> estimates = new LinkedHashMap<>();
    headlines.shown.forEach(
        (name, own) -> {
          boolean plain = name.equals("plain");
          if (plain || Double.isFinite(own.mean()[k])) {
            double error = headlines.mcse(own, k);
            estimates.put(
                name,
                new Result.Estimate(
                    finite(own.mean()[k]),
                    finite(error),
                    plain ? null : squared(plainError / error)));
          }
        });
    double[] quantiles = statistics.quantiles().clone();
    double[] errors = statistics.quantileErrors().clone();
    for (int i = 0; i < quantiles.length; i++) {
      Optional<Histograms.Quantile> binned = headlines.summary.marginals().quantile(k, i);
      // The quantile of a count or a share is one of its values, which bins would blur.
      boolean discrete = statistics.nearAtoms()[i] || quantiles[i] == Math.rint(quantiles[i]);
      if (binned.isPresent() && !discrete) {
        quantiles[i] = binned.get().value();
        errors[i] = binned.get().error();
      }
    }
    double mean = headlines.mean(k);
    double sd = constant ? 0 : headlines.sd(k);
    return new Result.Quantity(
        quantity.name(),
        quantity.label(),
        finite(mean),
        finite(headlines.mcse(k)),
        finite(sd),
        squared(sd / headlines.mcse(k)),
        byProbability(quantiles),
        byProbability(errors),
        headlines.estimator(k),
        estimates,
        constant ? "constant" : Double.isFinite(mean) ? null : "not-finite",
        constant ? null : finite(statistics.rhat()),
        constant ? null : finite(statistics.essBulk()),
        constant ? null : finite(statistics.essTail()));
  }

  /** A copy of a tree of maps and lists. */
  static Map<String, Object> strict(Map<?, ?> map) {
    Map<String, Object> copy = new LinkedHashMap<>();
    map.forEach((key, value) -> copy.put(key.toString(), strictValue(value)));
    return copy;
  }

  private static @Nullable Object strictValue(@Nullable Object value) {
    if (value instanceof Double number) {
      return finite(number);
    }
    if (value instanceof double[] numbers) {
      return Arrays.stream(numbers).mapToObj(Figures::finite).toList();
    }
    if (value instanceof List<?> list) {
      return list.stream().map(Figures::strictValue).toList();
    }
    return value instanceof Map<?, ?> map ? strict(map) : value;
  }

  static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }

  private static @Nullable Double squared(double value) {
    return finite(value * value);
  }

  private static Map<String, @Nullable Double> byProbability(double[] values) {
    Map<String, @Nullable Double> map = new LinkedHashMap<>();
    for (int i = 0; i < values.length; i++) {
      map.put(KEYS.get(i), finite(values[i]));
    }
    return map;
  }
}
