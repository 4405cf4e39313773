package dev.lowvar.model;

import dev.lowvar.data.Data;
import dev.lowvar.data.Field;
import dev.lowvar.data.Option;
import dev.lowvar.data.Variable;
import java.util.List;

/** The model of Alexopoulos, Dellaportas and Titsias, section 3.4. */
final class StochasticVolatility implements BuiltIn {
  private static final Option<String> RESPONSE =
      Option.text("response", "The column of returns, in time order and with mean 0.")
          .byDefault("y");
  private static final Option<String> PRIOR =
      Option.choice(
          "prior",
          "beta-gamma: (phi + 1) / 2 ~ Beta(20, 0.2) and s2 ~ Gamma(0.5, 0.5). gaussian: normal"
              + " priors on their logit and log, with the same means and variances.",
          List.of("beta-gamma", "gaussian"));

  @Override
  public String name() {
    return "stochastic-volatility";
  }

  @Override
  public String description() {
    return "Returns whose log variance follows a stationary autoregression.";
  }

  @Override
  public List<Option<?>> options() {
    return List.of(RESPONSE, PRIOR);
  }

  @Override
  public List<Output> quantities() {
    return List.of(
        new Output("m", "The mean log variance; its prior is normal with variance 10."),
        new Output("phi", "The persistence of the log variance."),
        new Output("s2", "The variance of its innovations."),
        new Output("eta0", "The standardised innovation behind h0."),
        new Output("eta[t]", "The standardised innovation at time t."),
        new Output("h0", "The log variance just before the first return."),
        new Output("h[t]", "The log variance of return t."));
  }

  @Override
  public Prepared prepare(Field options, Data data) {
    Field response = options.get(RESPONSE.name());
    String name = Table.column(data, RESPONSE.read(options), response).column().name();
    Variable returns = data.find(name).orElseThrow();
    double[] values = returns.values();
    if (returns.shape().length != 1) {
      throw response.invalid("The returns must be one column, with a value for each time.");
    }
    for (int t = 0; t < values.length; t++) {
      if (!Double.isFinite(values[t])) {
        throw returns.invalid(t, "a return must be a finite number.");
      }
    }
    return new Prepared(
        Resources.text("stochastic-volatility.stan"),
        Data.EMPTY
            .with("N", values.length)
            .with("r", values)
            .with("gaussian_prior", PRIOR.read(options).equals("gaussian") ? 1 : 0));
  }
}
