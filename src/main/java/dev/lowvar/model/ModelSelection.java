package dev.lowvar.model;

import static java.util.stream.Collectors.joining;

import dev.lowvar.data.Data;
import dev.lowvar.data.Field;
import dev.lowvar.data.Json;
import dev.lowvar.data.Option;
import dev.lowvar.numeric.Elementary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import tools.jackson.databind.node.ObjectNode;

/**
 * Which predictors belong in a linear regression (Liu, Dellaportas and Titsias, section 2.4.2).
 *
 * <p>Given g the coefficients integrate out, so each subset's marginal likelihood is an integral
 * over g alone. It is done by quadrature: draws of g would rarely visit the values that decide an
 * improbable subset's figure, and would give it a small error all the same.
 */
final class ModelSelection implements BuiltIn {
  private static final int MOST_PREDICTORS = 14;

  /** Subsets less probable than this are left out of the posterior of g. */
  private static final double NEGLIGIBLE = 1e-16;

  private static final Option<Boolean> INTERCEPT =
      Option.flag("intercept", "Give every subset an intercept, with a flat prior.")
          .byDefault(true);
  private static final Option<Double> NOISE_SCALE =
      Option.positive(
          "noiseScale",
          "The sd of the noise, if known; the coefficients' prior covariance is then g (X'X)^-1."
              + " Otherwise it is g sigma^2 (X'X)^-1, and sigma has the prior 1 / sigma.");
  private static final Option<Integer> SUBSETS =
      Option.whole(
              "subsets",
              "The most subsets to report, the most probable first.",
              1,
              1 << MOST_PREDICTORS)
          .byDefault(256);

  private record Scored(Subset subset, double logMarginal) {}

  @Override
  public String name() {
    return "model-selection";
  }

  @Override
  public String description() {
    return "The marginal likelihood and probability of every subset of a linear regression's"
        + " predictors, under the mixture of g-priors with p(g) = (1 + g)^-2 and equally probable"
        + " subsets. These come from quadrature, so they have no Monte Carlo error.";
  }

  @Override
  public List<Option<?>> options() {
    return List.of(
        Table.RESPONSE,
        Table.PREDICTORS,
        Design.CATEGORICAL,
        Table.DROP_MISSING,
        INTERCEPT,
        NOISE_SCALE,
        SUBSETS);
  }

  @Override
  public List<Output> quantities() {
    return List.of(
        new Output("log_g", "The log of the prior's g."),
        new Output("shrinkage", "The factor by which the prior shrinks least-squares estimates."),
        new Output("inclusion[j]", "The probability that predictor j belongs."),
        new Output(
            "probability[m]", "That of the m-th most probable subset, which the label names."),
        new Output("log_marginal[m]", "The log of its marginal likelihood."));
  }

  @Override
  public Prepared prepare(Field options, Data data) {
    List<String> notes = new ArrayList<>();
    boolean intercept = INTERCEPT.read(options);
    Table table = new Table(options, data, notes);
    Design design = new Design(centredIf(intercept, options), data, table, notes);
    double noise = NOISE_SCALE.given(options).orElse(0.0);
    GPrior prior = new GPrior(design.height - (intercept ? 1 : 0), noise * noise);
    double logConstant = prior.logConstant() - (intercept ? StrictMath.log(design.height) / 2 : 0);
    List<Scored> ranked =
        subsets(options, table, design, prior).stream()
            .map(subset -> new Scored(subset, logConstant + prior.logMarginal(subset)))
            .sorted(Comparator.comparingDouble(Scored::logMarginal).reversed())
            .toList();
    double logTotal =
        ranked.stream()
            .mapToDouble(Scored::logMarginal)
            .reduce(Elementary::logSumExp)
            .orElseThrow();
    ToDoubleFunction<Scored> probability = scored -> Elementary.exp(scored.logMarginal - logTotal);
    double[] inclusion = new double[design.width];
    for (Scored scored : ranked) {
      scored.subset.columns().forEach(j -> inclusion[j] += probability.applyAsDouble(scored));
    }
    notes.add(
        "The probabilities and marginal likelihoods come from quadrature, so they show as constants with no Monte Carlo error.");
    List<Scored> shown = ranked.stream().limit(SUBSETS.read(options)).toList();
    if (shown.size() < ranked.size()) {
      notes.add(
          "Only the %s most probable of the %s subsets are reported. Raise the option 'subsets' for more."
              .formatted(shown.size(), ranked.size()));
    }
    List<Scored> likely =
        ranked.stream().filter(s -> probability.applyAsDouble(s) > NEGLIGIBLE).toList();
    Data prepared =
        Data.EMPTY
            .with("column_count", design.width)
            .with("likely_count", likely.size())
            .with("shown_count", shown.size())
            .with("freedom", prior.freedom())
            .with("noise_variance", prior.noiseVariance())
            .with("log_constant", logConstant - StrictMath.log(ranked.size()))
            .with("subset_size", each(likely, scored -> scored.subset.columns().size()))
            .with("explained", each(likely, scored -> scored.subset.explained()))
            .with("residual", each(likely, scored -> scored.subset.residual()))
            .with("inclusions", Arrays.stream(inclusion).map(p -> Math.min(1, p)).toArray())
            .with("probabilities", each(shown, probability))
            .with("log_marginals", each(shown, Scored::logMarginal));
    String obstacle =
        intercept || !prior.noiseKnown()
            ? "The priors of the intercept and the noise are improper, so only ratios of the subsets' marginal likelihoods have meaning."
            : null;
    return new Prepared(
        Resources.text(name() + ".stan"), prepared, labels(design, shown), notes, obstacle);
  }

  /** The g-prior does not depend on a column's scale, so standardising only takes out its mean. */
  private static Field centredIf(boolean centred, Field options) {
    ObjectNode copy = Json.MAPPER.createObjectNode();
    options.members().forEach((name, member) -> copy.set(name, member.json()));
    return new Field(copy.put(Design.STANDARDIZE.name(), centred), options.pointer());
  }

  private static List<Subset> subsets(Field options, Table table, Design design, GPrior prior) {
    Field predictors = options.get(Table.PREDICTORS.name());
    if (design.width < 1 || design.width > MOST_PREDICTORS) {
      throw predictors.invalid(
          "Every subset can be compared for 1 to %s predictors, but there are %s. List those to use in 'predictors'."
              .formatted(MOST_PREDICTORS, design.width));
    }
    if (prior.freedom() <= design.width) {
      throw predictors.invalid(
          "There must be more rows than coefficients, but there are %s rows for %s predictors. List fewer in 'predictors'."
              .formatted(design.height, design.width));
    }
    double[] given = Responses.reals(table);
    double centre = INTERCEPT.read(options) ? Moments.of(given).mean() : 0;
    List<Subset> all =
        Subset.all(design, Arrays.stream(given).map(y -> y - centre).toArray(), predictors);
    double whole = all.get(0).residual();
    Field noise = options.get(NOISE_SCALE.name());
    double variance = prior.noiseVariance();
    if (!Double.isFinite(whole)
        || (noise.isPresent() && !Double.isFinite(whole / variance + variance))) {
      throw noise.invalid(
          "The response and its noise are too large or too small to square. Rescale them.");
    }
    if (!prior.noiseKnown()
        && all.stream().anyMatch(s -> !(s.residual() > Subset.DEPENDENT * whole))) {
      throw noise.invalid(
          "The predictors fit the response exactly, so its noise cannot be learnt. Give 'noiseScale'.");
    }
    return all;
  }

  private static Map<String, String> labels(Design design, List<Scored> shown) {
    Map<String, String> labels = new LinkedHashMap<>();
    for (int j = 0; j < design.width; j++) {
      labels.put("inclusion[" + (j + 1) + "]", design.labels.get(j));
    }
    for (int m = 0; m < shown.size(); m++) {
      List<Integer> columns = shown.get(m).subset.columns();
      String label =
          columns.isEmpty()
              ? "(none)"
              : columns.stream().map(design.labels::get).collect(joining(" + "));
      labels.put("probability[" + (m + 1) + "]", label);
      labels.put("log_marginal[" + (m + 1) + "]", label);
    }
    return labels;
  }

  private static double[] each(List<Scored> subsets, ToDoubleFunction<Scored> figure) {
    return subsets.stream().mapToDouble(figure).toArray();
  }
}
