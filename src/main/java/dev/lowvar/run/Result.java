package dev.lowvar.run;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A job's result as the API gives it. A number that is not finite is null. */
public record Result(
    @JsonPropertyDescription("reliable, doubtful or unreliable; the warnings say why.")
        String verdict,
    List<Warning> warnings,
    @JsonPropertyDescription(
            "precision, iterations, evaluations, seconds or cancel; null while running.")
        @Nullable String stoppedBy,
    @JsonPropertyDescription(
            "True while the job runs, and when a cancel or the time limit ended it.")
        boolean partial,
    @JsonPropertyDescription("The method that ran.") String method,
    List<Quantity> quantities,
    @JsonPropertyDescription("Null when it is withheld; diagnostics.evidenceWithheld says why.")
        @Nullable LogEvidence logEvidence,
    Map<String, Object> diagnostics,
    @JsonPropertyDescription("What was assumed in reading the model and its data.")
        List<String> notes,
    @JsonPropertyDescription("What the model printed, cut short if long.") List<String> log,
    @JsonPropertyDescription("The error each time that the stop rule was checked.")
        List<Check> history,
    Cost cost) {

  /** Something to know about the result, and what to do about it. */
  public record Warning(String code, String message) {}

  /** The posterior of one scalar. */
  public record Quantity(
      String name,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String label,
      @Nullable Double mean,
      @JsonPropertyDescription("Monte Carlo standard error of the mean.") @Nullable Double mcse,
      @Nullable Double sd,
      @JsonPropertyDescription("(sd / mcse)^2.") @Nullable Double ess,
      Map<String, @Nullable Double> quantiles,
      Map<String, @Nullable Double> quantileMcse,
      @JsonPropertyDescription("The estimator behind mean and mcse.") String estimator,
      Map<String, Estimate> estimates,
      @JsonPropertyDescription("Present when the quantity is constant or not-finite.")
          @JsonInclude(JsonInclude.Include.NON_NULL)
          @Nullable String flag,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Double rhat,
      @JsonPropertyDescription("Bulk effective size of the kept draws.")
          @JsonInclude(JsonInclude.Include.NON_NULL)
          @Nullable Double essBulk,
      @JsonPropertyDescription("Tail effective size of the kept draws.")
          @JsonInclude(JsonInclude.Include.NON_NULL)
          @Nullable Double essTail) {}

  /** One estimator's answer for one quantity. */
  public record Estimate(
      @Nullable Double mean,
      @Nullable Double mcse,
      @JsonPropertyDescription("The plain average's variance over this one's, on the same run.")
          @JsonInclude(JsonInclude.Include.NON_NULL)
          @Nullable Double varianceReduction) {}

  /** The log of the normalising constant. */
  public record LogEvidence(double value, double mcse) {}

  /** The worst quantity's mcse / sd after so many evaluations. */
  public record Check(long evaluations, @Nullable Double precision) implements Serializable {}

  /** What ran. An extended job counts only its own evaluations and time. */
  public record Cost(
      long evaluations,
      long warmupEvaluations,
      @JsonPropertyDescription("Of each replicate, after warm-up.") long iterations,
      int replicates,
      double cpuSeconds,
      double wallSeconds) {}
}
