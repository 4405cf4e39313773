package dev.lowvar.library;

import dev.lowvar.graph.Matrices;
import dev.lowvar.graph.Node;
import java.util.ArrayList;
import java.util.List;

/** The scaled forward and backward recursions of Rabiner (1989), section V.A. */
final class HiddenMarkov {
  private static final String GIVEN = "(matrix log_omega, matrix Gamma, vector rho)";

  /** Each step is stored as a few operations of its own. */
  private static final int MAX_STEPS = 50_000;

  private final Call call;
  private final int states;
  private final int steps;
  private final Node likelihoods;
  private final List<Node> filtered = new ArrayList<>();
  private final Node logMarginal;

  private HiddenMarkov(Call call) {
    this.call = call;
    states = call.order(1);
    steps = call.value(0).columns();
    call.match(call.value(0).rows() == states, 0, 1);
    call.match(call.value(2).size() == states, 1, 2);
    call.demand(
        steps > 0 && steps <= MAX_STEPS, "there must be 1 to " + MAX_STEPS + " observations");
    Categories.simplex(call, 1);
    Node predicted = Categories.simplex(call, 2);
    Node logs = Matrices.transpose(call.node(0), states, steps);
    Node shifts = logs.maxima(steps).detach();
    likelihoods = logs.minus(Nodes.asColumns(shifts, states)).exp();
    List<Node> scales = new ArrayList<>();
    for (int t = 0; t < steps; t++) {
      Node joint = predicted.times(likelihood(t));
      scales.add(joint.sum());
      filtered.add(joint.divide(scales.get(t)));
      predicted = Matrices.multiply(filtered.get(t), call.node(1), 1, states, states);
    }
    logMarginal = Node.concat(scales).log().plus(shifts).sum();
  }

  static void register(Table table) {
    table.scalar("real hmm_marginal" + GIVEN, c -> new HiddenMarkov(c).logMarginal);
    table.add(
        "matrix hmm_hidden_state_prob" + GIVEN, c -> c.like(0, new HiddenMarkov(c).smoothed()));
    table.add(
        "array[] int hmm_latent_rng" + GIVEN,
        c -> c.result(new HiddenMarkov(c).path().plus(1), c.value(0).columns()));
  }

  private Node likelihood(int t) {
    return likelihoods.slice(t * states, states);
  }

  private Node smoothed() {
    Node[] chances = new Node[steps];
    Node future = Node.ONE.broadcast(states);
    for (int t = steps - 1; t >= 0; t--) {
      Node joint = filtered.get(t).times(future);
      Node scale = joint.sum();
      chances[t] = joint.divide(scale);
      future =
          Matrices.multiply(
              call.node(1), future.times(likelihood(t)).divide(scale), states, states, 1);
    }
    return Matrices.transpose(Node.concat(chances), steps, states);
  }

  private Node path() {
    Node[] path = new Node[steps];
    Node toNext = Node.ONE;
    for (int t = steps - 1; t >= 0; t--) {
      path[t] = Categories.draw(call.graph(), filtered.get(t).times(toNext));
      toNext = call.node(1).pick(Node.range(states).times(states).plus(path[t]));
    }
    return Node.concat(path);
  }
}
