package dev.lowvar.model;

import dev.lowvar.data.Data;
import dev.lowvar.data.Field;
import dev.lowvar.data.Option;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Gaussian-process regression with the latent function integrated out (Liu, Dellaportas and
 * Titsias, section 3.3.3; with a length for each input, Schuster and Klebanov, section 5).
 */
final class GpRegression implements BuiltIn {
  /** An evaluation factors a matrix with this many rows, which takes about a second. */
  private static final int MOST_ROWS = 2000;

  private static final Option<Boolean> STANDARDIZE =
      Option.flag(
              Design.STANDARDIZE.name(),
              "Centre each predictor and the response, and divide them by their sample sds. The"
                  + " variances and lengths are then in those units.")
          .byDefault(true);
  private static final Option<String> LENGTH_SCALES =
      Option.choice(
          "lengthScales",
          "One length scale for all predictors, or one for each.",
          List.of("shared", "per-input"));
  private static final Option<String> PRIOR =
      Option.choice(
          "prior",
          "What is normal a priori for a squared length v: log(v), or log(exp(v) - 1).",
          List.of("log-normal", "softplus-normal"));
  private static final Option<Double> PRIOR_SCALE =
      Option.positive(
              "priorScale",
              "The sd of the normal priors, which are centred on 0, for the log variances and the"
                  + " transformed lengths.")
          .byDefault(Math.sqrt(10));
  private static final Option<Double> SIGNAL_VARIANCE =
      Option.positive(
          "signalVariance", "The variance of the function, if known. Otherwise it is learnt.");

  @Override
  public String name() {
    return "gp-regression";
  }

  @Override
  public String description() {
    return "A numeric response, with normal noise about a smooth function of the predictors: a"
        + " Gaussian process with mean 0 and a squared-exponential kernel.";
  }

  @Override
  public List<Option<?>> options() {
    return List.of(
        Table.RESPONSE,
        Table.PREDICTORS,
        Design.CATEGORICAL,
        Table.DROP_MISSING,
        STANDARDIZE,
        LENGTH_SCALES,
        PRIOR,
        PRIOR_SCALE,
        SIGNAL_VARIANCE,
        Design.PREDICT);
  }

  @Override
  public List<Output> quantities() {
    return List.of(
        new Output("log_noise_variance", "The log of noise_variance."),
        new Output("log_signal_variance", "The log of signal_variance."),
        new Output("log_squared_length[j]", "The log of squared_length[j]."),
        new Output("noise_variance", "The variance of the response about the function."),
        new Output("signal_variance", "The variance of the function."),
        new Output("squared_length[j]", "The squared length scale: one, or one a predictor."),
        new Output(
            "prediction[i]", "The function at row i of 'predict', in the response's units."));
  }

  @Override
  public Prepared prepare(Field options, Data data) {
    List<String> notes = new ArrayList<>();
    Table table = new Table(options, data, notes);
    if (table.rows.length == 0 || table.rows.length > MOST_ROWS) {
      throw options
          .get(Table.RESPONSE.name())
          .invalid(
              "A Gaussian process takes 1 to %s rows, as its cost grows with their cube, but there are %s."
                  .formatted(MOST_ROWS, table.rows.length));
    }
    Design design = new Design(options, data, table, notes);
    if (design.width == 0) {
      throw options.get(Table.PREDICTORS.name()).invalid("A Gaussian process needs a predictor.");
    }
    double[] response = Responses.reals(table);
    Moments scaling = STANDARDIZE.read(options) ? Moments.of(response) : new Moments(0, 1);
    if (!(scaling.sd() > 0 && Double.isFinite(scaling.sd()))) {
      throw options
          .get(Table.RESPONSE.name())
          .invalid(
              Table.name(table.response) + " has no finite spread, so it cannot be standardised.");
    }
    boolean perInput = LENGTH_SCALES.read(options).equals("per-input");
    Optional<Double> signal = SIGNAL_VARIANCE.given(options);
    Data prepared =
        design
            .data(options, data)
            .with(
                "outcome",
                Arrays.stream(response).map(y -> (y - scaling.mean()) / scaling.sd()).toArray())
            .with("outcome_centre", scaling.mean())
            .with("outcome_spread", scaling.sd())
            .with("length_count", perInput ? design.width : 1)
            .with("prior_scale", PRIOR_SCALE.read(options))
            .with("softplus", PRIOR.read(options).equals("softplus-normal") ? 1 : 0)
            .with("known_signal", signal.orElse(1.0));
    return new Prepared(
        program(signal.isPresent()), prepared, perInput ? labels(design) : Map.of(), notes, null);
  }

  /** Stan has no optional scalar, so the lines that learn the signal variance are marked. */
  private String program(boolean signalKnown) {
    String dropped = signalKnown ? "// learnt signal" : "// known signal";
    return String.join(
        "\n",
        Resources.text(name() + ".stan").lines().filter(line -> !line.endsWith(dropped)).toList());
  }

  private static Map<String, String> labels(Design design) {
    Map<String, String> labels = new LinkedHashMap<>();
    for (int j = 0; j < design.width; j++) {
      labels.put("log_squared_length[" + (j + 1) + "]", design.labels.get(j));
      labels.put("squared_length[" + (j + 1) + "]", design.labels.get(j));
    }
    return labels;
  }
}
