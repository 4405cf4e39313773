package dev.lowvar.service.comparison;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.lowvar.run.Result;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Bayes factors and model probabilities. Errors take the jobs' own errors as independent. */
record Comparison(
    List<ComparedModel> models,
    @JsonPropertyDescription("One for each pair, in the order asked.")
        List<BayesFactor> bayesFactors,
    List<Result.Warning> warnings) {

  /** What one job brings. */
  record Entry(String job, String verdict, Result.LogEvidence evidence) {}

  record ComparedModel(
      String job,
      String verdict,
      Result.LogEvidence logEvidence,
      @JsonPropertyDescription("Posterior probability, from equal prior probabilities.")
          double probability,
      double probabilityMcse) {}

  record BayesFactor(
      String numerator,
      String denominator,
      double logValue,
      double logMcse,
      @JsonPropertyDescription("Null when it overflows.") @Nullable Double value,
      @Nullable Double mcse) {}

  static Comparison of(List<Entry> entries, List<Result.Warning> warnings) {
    double[] probability = probabilities(entries);
    List<ComparedModel> models = new ArrayList<>();
    List<BayesFactor> factors = new ArrayList<>();
    for (int i = 0; i < entries.size(); i++) {
      Entry entry = entries.get(i);
      // The delta method: d p_i / d log Z_j = p_i (delta_ij - p_j).
      double variance = 0;
      for (int j = 0; j < entries.size(); j++) {
        double term =
            probability[i] * ((i == j ? 1 : 0) - probability[j]) * entries.get(j).evidence().mcse();
        variance += term * term;
        if (j > i) {
          factors.add(factor(entry, entries.get(j)));
        }
      }
      models.add(
          new ComparedModel(
              entry.job(), entry.verdict(), entry.evidence(), probability[i], Math.sqrt(variance)));
    }
    return new Comparison(models, factors, warnings);
  }

  private static double[] probabilities(List<Entry> entries) {
    double best =
        entries.stream().mapToDouble(entry -> entry.evidence().value()).max().orElseThrow();
    double[] weights =
        entries.stream()
            .mapToDouble(entry -> StrictMath.exp(entry.evidence().value() - best))
            .toArray();
    double sum = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(weight -> weight / sum).toArray();
  }

  private static BayesFactor factor(Entry above, Entry below) {
    double log = above.evidence().value() - below.evidence().value();
    double error = StrictMath.hypot(above.evidence().mcse(), below.evidence().mcse());
    double value = StrictMath.exp(log);
    return new BayesFactor(above.job(), below.job(), log, error, value, value * error);
  }
}
