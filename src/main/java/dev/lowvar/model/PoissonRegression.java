package dev.lowvar.model;

import dev.lowvar.data.Field;

/** Counts, whose log mean is linear in the predictors. */
final class PoissonRegression extends Regression {
  @Override
  public String name() {
    return "poisson-regression";
  }

  @Override
  public String description() {
    return "A response of counts, whose log mean is linear in the predictors.";
  }

  @Override
  String predicted() {
    return "The expected count";
  }

  @Override
  void complete(Parts parts, Field options, Table table, Design design) {
    parts.declare("array[row_count] int", "outcome", Responses.counts(table), design.height);
    parts.model.add("outcome ~ poisson_log_glm(design, intercept, beta);");
    parts.inverseLink = "exp";
  }
}
