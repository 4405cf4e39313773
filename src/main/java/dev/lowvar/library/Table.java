package dev.lowvar.library;

import dev.lowvar.graph.Node;
import dev.lowvar.language.Signatures.HigherOrderCall;
import dev.lowvar.language.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** The entries of the registry. Of a name's overloads the first that fits is taken. */
final class Table {
  private static final String[][] OLD_SUFFIXES = {
    {"_lpdf", "_log"}, {"_lpmf", "_log"}, {"_lcdf", "_cdf_log"}, {"_lccdf", "_ccdf_log"}
  };

  private final Map<String, List<Overload>> overloads = new TreeMap<>();
  private final Map<String, List<Functional>> functionals = new TreeMap<>();
  private final Map<String, Univariate> univariates = new TreeMap<>();
  private final Map<String, List<String>> sections = new LinkedHashMap<>();
  private final SortedSet<String> names = new TreeSet<>();
  private List<String> section = new ArrayList<>();

  record Overload(Signature signature, Function<Call, Value> body) {}

  /** A function whose first argument is a user's function, which the parameters leave out. */
  record Functional(
      String text,
      List<String> parameters,
      Function<List<Type>, Optional<HigherOrderCall>> typing,
      BiFunction<Call, Callback, Value> body) {}

  /** Lists the entries that follow under this title. */
  Table section(String title) {
    section = sections.computeIfAbsent(title, key -> new ArrayList<>());
    return this;
  }

  void add(String signature, Function<Call, Value> body) {
    add(Signature.of(signature), body);
  }

  void add(Signature signature, Function<Call, Value> body) {
    String name = signature.name();
    overloads.computeIfAbsent(name, key -> new ArrayList<>()).add(new Overload(signature, body));
    names.add(name);
    section.add(signature.text());
    for (String[] suffix : OLD_SUFFIXES) {
      if (name.endsWith(suffix[0])) {
        alias(name.substring(0, name.length() - suffix[0].length()) + suffix[1], name);
      }
    }
  }

  /** Adds a function whose result is one number. */
  void scalar(String signature, Function<Call, Node> body) {
    add(signature, call -> call.result(body.apply(call)));
  }

  /** Adds a real function that applies to each element of any container. */
  void unary(String name, UnaryOperator<Node> function) {
    elementwise("R " + name + "(any x)", call -> function.apply(call.node(0)));
  }

  void binary(String name, String first, String second, BinaryOperator<Node> function) {
    elementwise(
        "R " + name + "(any " + first + ", any " + second + ")",
        call -> function.apply(call.node(0), call.node(1)));
  }

  void elementwise(String text, Function<Call, Node> body) {
    int arity = text.split(",", -1).length;
    add(
        Signature.of(
            text, types -> types.size() == arity ? Signature.elementwise(types) : Optional.empty()),
        call -> call.elementwise(() -> body.apply(call)));
  }

  void add(String name, Functional functional) {
    functionals.computeIfAbsent(name, key -> new ArrayList<>()).add(functional);
    names.add(name);
    section.add(functional.text());
  }

  void add(Univariate family) {
    univariates.put(family.name(), family);
    family.register(this);
  }

  /** Makes an older name do the same as a registered one. */
  void alias(String old, String current) {
    overloads.put(old, overloads(current));
    names.add(old);
  }

  List<Overload> overloads(String name) {
    return overloads.getOrDefault(name, List.of());
  }

  List<Functional> functionals(String name) {
    return functionals.getOrDefault(name, List.of());
  }

  Univariate univariate(String name) {
    return Optional.ofNullable(univariates.get(name))
        .orElseThrow(() -> new Misuse(name + " has no cdf, so it cannot be truncated."));
  }

  Collection<Univariate> univariates() {
    return univariates.values();
  }

  Collection<String> names() {
    return Collections.unmodifiableSet(names);
  }

  /** The signatures under each title. */
  Map<String, List<String>> sections() {
    return sections;
  }
}
