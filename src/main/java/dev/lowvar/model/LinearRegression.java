package dev.lowvar.model;

import dev.lowvar.data.Field;
import dev.lowvar.data.Option;
import dev.lowvar.data.Places;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A response with normal noise about a mean that is linear in the predictors. */
final class LinearRegression extends Regression {
  private static final Option<Double> NOISE_SCALE =
      Option.positive(
          "noiseScale",
          "The sd of the noise, if known. Otherwise it is the parameter sigma, with an exponential"
              + " prior whose mean is the response's sd, or 1 / sigma if priorScale is flat.");
  private static final Option<Double> G =
      Option.positive(
          "g",
          "Zellner's prior for the coefficients, normal with covariance (sigma^2 / g) (X'X)^-1 for"
              + " the centred predictors X, so 1 / N is weak. Many texts call 1 / g by this name."
              + " priorScale then applies to the intercept alone.");

  @Override
  public String name() {
    return "linear-regression";
  }

  @Override
  public String description() {
    return "A numeric response, with normal noise about a mean that is linear in the predictors.";
  }

  @Override
  String predicted() {
    return "The mean response";
  }

  @Override
  public List<Option<?>> options() {
    return Stream.concat(super.options().stream(), Stream.of(NOISE_SCALE, G)).toList();
  }

  @Override
  public List<Output> quantities() {
    List<Output> outputs = new ArrayList<>(super.quantities());
    outputs.add(2, new Output("sigma", "The sd of the noise, unless 'noiseScale' fixes it."));
    return outputs;
  }

  @Override
  void complete(Parts parts, Field options, Table table, Design design) {
    double[] response = Responses.reals(table);
    Moments moments = Moments.of(response);
    parts.declare("vector[row_count]", "outcome", response, design.height);
    Optional<Double> known = NOISE_SCALE.given(options);
    String noise = known.isPresent() ? "noise_scale" : "sigma";
    if (known.isPresent()) {
      parts.declare("real", noise, new double[] {known.get()});
    } else {
      addSigma(parts, options, moments);
    }
    parts.model.add("outcome ~ normal_id_glm(design, intercept, beta, " + noise + ");");
    G.given(options).ifPresent(g -> addZellner(parts, options.get(G.name()), design, noise));
    // The prior is in the response's units, so a response in thousands would be crushed by it.
    double reach = Math.max(Math.abs(moments.mean()), moments.sd());
    if (reach > 2 * scale(options)) {
      parts.notes.add(
          "The prior (sd %s) is narrow for a response with mean %s and sd %s, and pulls the estimates towards 0. Unless that is meant, set 'priorScale' to %s or more, or to \"flat\"."
              .formatted(
                  Places.number(scale(options)),
                  rounded(moments.mean(), 3),
                  rounded(moments.sd(), 3),
                  rounded(2.5 * reach, 1)));
    }
  }

  private static void addSigma(Parts parts, Field options, Moments response) {
    if (!(response.sd() > 0 && Double.isFinite(response.sd()))) {
      throw options
          .get(NOISE_SCALE.name())
          .invalid(
              "The response has no finite spread from which to learn the noise. Give 'noiseScale'.");
    }
    parts.parameters.add("real<lower=0> sigma;");
    if (isFlat(options)) {
      parts.model.add("target += -log(sigma);");
    } else {
      parts.declare("real", "sigma_rate", new double[] {1 / response.sd()});
      parts.model.add("sigma ~ exponential(sigma_rate);");
    }
  }

  /**
   * Schwedes and Calderhead (2018), section 5.2.3. With X'X = LL', L'beta is independent normals.
   */
  private static void addZellner(Parts parts, Field g, Design design, String noise) {
    double[][] factor = Gram.factor(design, g);
    int width = design.width;
    double[] upper = new double[width * width];
    for (int j = 0; j < width; j++) {
      for (int k = 0; k <= j; k++) {
        upper[k * width + j] = factor[j][k] * Math.sqrt(g.number());
      }
    }
    parts.declare("matrix[column_count, column_count]", "whitening", upper, width, width);
    parts.model.add("target += normal_lpdf(whitening * beta | 0, " + noise + ");");
    parts.model.add("target += sum(log(diagonal(whitening)));");
    parts.ownSlopePrior = true;
    parts.notes.add(
        "g is the weight of the prior against the data, so the coefficients are %s times those of least squares. If your g multiplies the prior's covariance, give its reciprocal."
            .formatted(rounded(1 / (1 + g.number()), 4)));
  }

  private static String rounded(double value, int digits) {
    return Double.isFinite(value)
        ? Places.number(BigDecimal.valueOf(value).round(new MathContext(digits)).doubleValue())
        : Places.number(value);
  }
}
