package dev.lowvar.model;

import dev.lowvar.data.Data;
import dev.lowvar.data.Field;
import dev.lowvar.data.Option;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What the generalised linear models share: their options, design matrix, prior and quantities. */
abstract class Regression implements BuiltIn {
  static final Option<Object> PRIOR_SCALE =
      new Option<>(
          "priorScale",
          "The sd of the normal prior, centred on 0, of the intercept and each coefficient; or"
              + " \"flat\".",
          Map.of(
              "oneOf",
              List.of(
                  Map.of("type", "number", "exclusiveMinimum", 0),
                  Map.of("type", "string", "enum", List.of("flat")))),
          Regression::priorScale,
          2.5);

  private static final String PROGRAM =
      """
      data {
        int row_count;
        int column_count;
        int new_row_count;
        matrix[row_count, column_count] design;
        matrix[new_row_count, column_count] new_design;
        vector[column_count] design_centre;
        vector[column_count] design_spread;
        real prior_scale;
        %s
      }
      parameters {
        real intercept;
        vector[column_count] beta;
        %s
      }
      model {
        %s
      }
      generated quantities {
        vector[column_count] raw_beta = beta ./ design_spread;
        real raw_intercept = intercept - dot_product(raw_beta, design_centre);
        vector[new_row_count] prediction = %s(intercept + new_design * beta);
      }
      """;

  /** The parts of the program that a family fills in, and the values of the data it declares. */
  static final class Parts {
    final List<String> data = new ArrayList<>();
    final List<String> parameters = new ArrayList<>();
    final List<String> model = new ArrayList<>();
    final List<String> notes = new ArrayList<>();
    Data values = Data.EMPTY;

    /** Empty for the identity. */
    String inverseLink = "";

    /** Whether the family has given {@code beta} a prior of its own. */
    boolean ownSlopePrior;

    void declare(String type, String name, double[] given, int... shape) {
      data.add(type + " " + name + ";");
      values = values.with(name, shape, given);
    }
  }

  /** Adds the response, the likelihood and any further parameters. */
  abstract void complete(Parts parts, Field options, Table table, Design design);

  /** What {@code prediction[i]} is, such as "The probability of a 1". */
  abstract String predicted();

  @Override
  public List<Option<?>> options() {
    return List.of(
        Table.RESPONSE,
        Table.PREDICTORS,
        Design.CATEGORICAL,
        Design.STANDARDIZE,
        PRIOR_SCALE,
        Design.PREDICT,
        Table.DROP_MISSING);
  }

  @Override
  public List<Output> quantities() {
    return List.of(
        new Output("intercept", "The linear predictor at the predictors' means, if standardised."),
        new Output("beta[j]", "Predictor j's coefficient, per sd if standardised."),
        new Output("raw_intercept", "The linear predictor where every predictor is 0."),
        new Output("raw_beta[j]", "Predictor j's coefficient in the data's own units."),
        new Output("prediction[i]", predicted() + " at row i of 'predict'."));
  }

  @Override
  public final Prepared prepare(Field options, Data data) {
    Parts parts = new Parts();
    boolean flat = isFlat(options);
    Table table = new Table(options, data, parts.notes);
    Design design = new Design(options, data, table, parts.notes);
    complete(parts, options, table, design);
    if (!flat) {
      parts.model.add("intercept ~ normal(0, prior_scale);");
    }
    if (!parts.ownSlopePrior) {
      if (flat) {
        Gram.factor(design, options.get(PRIOR_SCALE.name()));
      } else {
        parts.model.add("beta ~ normal(0, prior_scale);");
      }
    }
    Map<String, String> labels = new LinkedHashMap<>();
    for (int j = 0; j < design.width; j++) {
      labels.put("beta[" + (j + 1) + "]", design.labels.get(j));
      labels.put("raw_beta[" + (j + 1) + "]", design.labels.get(j));
    }
    return new Prepared(
        PROGRAM.formatted(
            String.join("\n  ", parts.data),
            String.join("\n  ", parts.parameters),
            String.join("\n  ", parts.model),
            parts.inverseLink),
        data.with(design.data(options, data))
            .with(parts.values)
            .with("prior_scale", scale(options)),
        labels,
        parts.notes,
        flat ? "The prior is flat, so it is improper. Give 'priorScale' a number." : null);
  }

  static boolean isFlat(Field options) {
    return Double.isInfinite(scale(options));
  }

  /** The prior's sd; infinite when it is flat. */
  static double scale(Field options) {
    return PRIOR_SCALE.read(options) instanceof Double scale ? scale : Double.POSITIVE_INFINITY;
  }

  private static Object priorScale(Field field) {
    if (field.json().isString() && field.text().equals("flat")) {
      return "flat";
    }
    if (!field.json().isNumber() || field.number() <= 0) {
      throw field.expected("a number above 0, or \"flat\"");
    }
    return field.number();
  }
}
