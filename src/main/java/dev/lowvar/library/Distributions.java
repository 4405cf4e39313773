package dev.lowvar.library;

/** The distributions, by the kind of their variate. */
final class Distributions {
  private Distributions() {}

  static void register(Table table) {
    Unbounded.ALL.forEach(table.section("Distributions on the real line")::add);
    Positive.ALL.forEach(table.section("Positive distributions")::add);
    Wiener.register(table);
    Bounded.ALL.forEach(table.section("Bounded continuous distributions")::add);
    Counts.ALL.forEach(table.section("Distributions of counts")::add);
    Categories.register(table.section("Distributions of categories and proportions"));
    Regressions.register(table.section("Generalised linear models"));
    Elliptical.register(table.section("Distributions of vectors"));
    RandomMatrices.register(table.section("Distributions of matrices"));
    HiddenMarkov.register(table.section("Models with hidden states"));
    DynamicLinear.register(table);
  }
}
