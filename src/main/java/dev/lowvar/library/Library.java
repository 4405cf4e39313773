package dev.lowvar.library;

import dev.lowvar.language.Signatures;
import dev.lowvar.language.Type;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The registry of built-in functions and operators. Immutable.
 *
 * <p>A call records its requirements under the graph's mask, each tagged with a {@link Rule}. It
 * may throw {@link Misuse}, {@link NotKnown} and what the graph throws.
 */
public final class Library implements Signatures {
  public static final Library STANDARD = new Library();

  private final Table table = new Table();

  private Library() {
    Operators.register(table.section("Operators"));
    ScalarMaths.register(table.section("Scalar functions"));
    Reductions.register(table.section("Reductions"));
    Containers.register(table.section("Building and reshaping containers"));
    Parts.register(table.section("Sizes, parts and order"));
    MatrixProducts.register(table.section("Matrix products"));
    LinearAlgebra.register(table.section("Linear algebra"));
    Covariances.register(table.section("Gaussian process covariances"));
    Distributions.register(table);
    HigherOrder.register(table.section("Functions of functions"));
  }

  /** Calls a function or operator for which {@link #resultType} is present. */
  public Value call(CallSite site, String name, List<Value> arguments) {
    return invoke(site, name, arguments, false);
  }

  /**
   * Calls an {@code _lpdf} or {@code _lpmf} whose result goes straight into the target, as with
   * {@code ~}. A variate outside the support then fails a requirement, which can be explained,
   * where {@link #call} might only give negative infinity.
   */
  public Value score(CallSite site, String name, List<Value> arguments) {
    return invoke(site, name, arguments, true);
  }

  /** Calls a function that {@link #takesFunction}, with the arguments after that function. */
  public Value call(CallSite site, String name, Callback function, List<Value> arguments) {
    for (Table.Functional entry : table.functionals(name)) {
      Optional<HigherOrderCall> typed = entry.typing().apply(types(arguments));
      if (typed.isPresent()) {
        Call call =
            new Call(site, name, entry.parameters(), arguments, typed.get().result(), false);
        return entry.body().apply(call, function);
      }
    }
    throw new Misuse(name + " does not take " + types(arguments) + ".");
  }

  /**
   * What a truncation {@code T[lower, upper]} adds to the target, after {@link #score}. It requires
   * the variate to lie between the bounds, and needs the distribution's {@code _lcdf} and {@code
   * _lccdf}.
   *
   * @param distribution without a suffix, such as {@code normal}
   * @param arguments the variate first
   */
  public Value truncation(
      CallSite site,
      String distribution,
      List<Value> arguments,
      Optional<Value> lower,
      Optional<Value> upper) {
    Univariate family = table.univariate(distribution);
    Call call = new Call(site, distribution, family.names(), arguments, Type.REAL, true);
    return Value.real(Truncation.logFactor(call, family, lower, upper));
  }

  @Override
  public Collection<String> names() {
    return table.names();
  }

  @Override
  public Optional<Type> resultType(String name, List<Type> arguments) {
    return table.overloads(name).stream()
        .flatMap(overload -> overload.signature().typing().apply(arguments).stream())
        .findFirst();
  }

  @Override
  public List<String> describe(String name) {
    return Stream.concat(
            table.overloads(name).stream().map(overload -> overload.signature().text()),
            table.functionals(name).stream().map(Table.Functional::text))
        .toList();
  }

  @Override
  public boolean takesFunction(String name) {
    return !table.functionals(name).isEmpty();
  }

  @Override
  public Optional<HigherOrderCall> higherOrderCall(String name, List<Type> arguments) {
    return table.functionals(name).stream()
        .flatMap(entry -> entry.typing().apply(arguments).stream())
        .findFirst();
  }

  Table table() {
    return table;
  }

  private Value invoke(CallSite site, String name, List<Value> arguments, boolean scored) {
    List<Type> types = types(arguments);
    for (Table.Overload overload : table.overloads(name)) {
      Optional<Type> result = overload.signature().typing().apply(types);
      if (result.isPresent()) {
        List<String> parameters = overload.signature().parameters();
        return overload
            .body()
            .apply(new Call(site, name, parameters, arguments, result.get(), scored));
      }
    }
    throw new Misuse(name + " does not take " + types + ".");
  }

  private static List<Type> types(List<Value> values) {
    return values.stream().map(Value::type).toList();
  }
}
