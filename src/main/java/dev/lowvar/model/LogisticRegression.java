package dev.lowvar.model;

import dev.lowvar.data.Field;

/** A response of two values, whose log odds are linear in the predictors. */
final class LogisticRegression extends Regression {
  @Override
  public String name() {
    return "logistic-regression";
  }

  @Override
  public String description() {
    return "A response of two values (0/1, yes/no, 1/2, ...), whose log odds are linear in the"
        + " predictors.";
  }

  @Override
  String predicted() {
    return "The probability of the outcome coded 1";
  }

  @Override
  void complete(Parts parts, Field options, Table table, Design design) {
    parts.declare(
        "array[row_count] int", "outcome", Responses.binary(table, parts.notes), design.height);
    parts.model.add("outcome ~ bernoulli_logit_glm(design, intercept, beta);");
    parts.inverseLink = "inv_logit";
  }
}
