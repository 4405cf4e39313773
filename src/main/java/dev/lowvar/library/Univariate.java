package dev.lowvar.library;

import dev.lowvar.graph.Draw;
import dev.lowvar.graph.Node;
import dev.lowvar.language.Type;
import dev.lowvar.library.Domain.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A distribution of one number. From its formulas come the vectorised density, cdf forms, random
 * draws and truncation.
 *
 * @param tails the log of either tail, inside the support; null if there is no cdf
 * @param relation requires what involves several parameters, given a subject for each
 */
record Univariate(
    String name,
    Support support,
    List<Parameter> parameters,
    Formula<Total, Total> density,
    @Nullable Formula<Side, Node> tails,
    Draw draw,
    Consumer<List<Subject>> relation) {

  static Univariate of(
      String name,
      Support support,
      Formula.Of0<Total, Total> density,
      Formula.Of0<Side, Node> tails,
      Draw draw) {
    return new Univariate(name, support, List.of(), density, tails, draw, x -> {});
  }

  static Univariate of(
      String name,
      Support support,
      Parameter a,
      Formula.Of1<Total, Total> density,
      Formula.Of1<Side, Node> tails,
      Draw draw) {
    return new Univariate(name, support, List.of(a), density, tails, draw, x -> {});
  }

  static Univariate of(
      String name,
      Support support,
      Parameter a,
      Parameter b,
      Formula.Of2<Total, Total> density,
      Formula.@Nullable Of2<Side, Node> tails,
      Draw draw) {
    return new Univariate(name, support, List.of(a, b), density, tails, draw, x -> {});
  }

  static Univariate of(
      String name,
      Support support,
      List<Parameter> three,
      Formula.Of3<Total, Total> density,
      Formula.@Nullable Of3<Side, Node> tails,
      Draw draw) {
    return new Univariate(name, support, three, density, tails, draw, x -> {});
  }

  Univariate requiring(Consumer<List<Subject>> other) {
    return new Univariate(name, support, parameters, density, tails, draw, other);
  }

  /** The variate's name, then the parameters'. */
  List<String> names() {
    return Stream.concat(Stream.of("y"), parameters.stream().map(Parameter::name)).toList();
  }

  void register(Table table) {
    String given =
        parameters.stream().map(Parameter::declaration).collect(Collectors.joining(", "));
    String all =
        (support.discrete() ? "(ints y" : "(reals y")
            + (given.isEmpty() ? "" : " | ")
            + given
            + ")";
    int[] positions = IntStream.rangeClosed(0, parameters.size()).toArray();
    String suffix = support.discrete() ? "_lpmf" : "_lpdf";
    table.scalar("real " + name + suffix + all, call -> logDensity(call, positions));
    if (tails != null) {
      table.scalar(
          "real " + name + "_cdf" + all, call -> logTails(call, Side.LOWER, positions).exp());
      table.scalar("real " + name + "_lcdf" + all, call -> logTails(call, Side.LOWER, positions));
      table.scalar("real " + name + "_lccdf" + all, call -> logTails(call, Side.UPPER, positions));
    }
    Type one = support.discrete() ? Type.INT : Type.REAL;
    table.add(
        Signature.returning(
            (support.discrete() ? "ints " : "reals ") + name + "_rng(" + given + ")",
            types -> types.stream().allMatch(Type::isScalar) ? one : one.array()),
        call -> random(call, Arrays.copyOf(positions, parameters.size())));
  }

  /** The summed log density, with the variate and the parameters at these positions. */
  Node logDensity(Call call, int... positions) {
    int count = call.commonSize(positions);
    if (count == 0) {
      return Node.ZERO;
    }
    List<Node> x = arguments(call, positions);
    Node sum = density.apply(Total.over(count), x).sum();
    return support.restrict(call.subject(positions[0]), x, sum, call.scored());
  }

  /** One draw for each element, with the parameters at these positions. */
  Value random(Call call, int... positions) {
    int count = call.commonSize(positions);
    Node[] given = checked(call, positions).toArray(Node[]::new);
    Node draws = count == 0 ? Node.constant() : call.graph().random(draw, count, given);
    if (support.discrete()) {
      Variates.requireIntegers(call, draws);
    }
    return call.type().isScalar() ? call.result(draws) : call.result(draws, count);
  }

  /** The log of one tail at each element. */
  Node logTail(Side side, List<Node> x) {
    if (tails == null) {
      throw new Misuse(name + " has no cdf, so it cannot be truncated.");
    }
    return support.extend(side, x, tails.apply(side, x));
  }

  private Node logTails(Call call, Side side, int[] positions) {
    int count = call.commonSize(positions);
    return count == 0
        ? Node.ZERO
        : Total.over(count).plus(logTail(side, arguments(call, positions))).sum();
  }

  private List<Node> arguments(Call call, int[] positions) {
    List<Node> x = checked(call, Arrays.copyOfRange(positions, 1, positions.length));
    x.add(0, call.in(positions[0], Domain.REAL));
    return x;
  }

  private List<Node> checked(Call call, int[] positions) {
    List<Node> x = new ArrayList<>();
    for (int i = 0; i < positions.length; i++) {
      x.add(call.in(positions[i], parameters.get(i).domain()));
    }
    relation.accept(Arrays.stream(positions).mapToObj(call::subject).toList());
    return x;
  }
}
