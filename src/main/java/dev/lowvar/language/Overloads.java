package dev.lowvar.language;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The user's functions, by name. */
final class Overloads {
  private final Map<String, List<UserFunction>> byName;

  Overloads(List<UserFunction> functions) {
    byName =
        functions.stream()
            .collect(Collectors.groupingBy(UserFunction::name, TreeMap::new, Collectors.toList()));
  }

  boolean has(String name) {
    return byName.containsKey(name);
  }

  Stream<String> names() {
    return byName.keySet().stream();
  }

  Stream<String> describe(String name) {
    return byName.getOrDefault(name, List.of()).stream().map(UserFunction::toString);
  }

  /** The overload that needs the fewest promotions; a tie is a fault. */
  Optional<UserFunction> best(String name, List<Type> arguments, Position position) {
    List<UserFunction> fitting =
        byName.getOrDefault(name, List.of()).stream()
            .filter(function -> fits(arguments, function.parameterTypes()))
            .sorted(Comparator.comparingLong(function -> promotions(arguments, function)))
            .toList();
    if (fitting.size() > 1
        && promotions(arguments, fitting.get(0)) == promotions(arguments, fitting.get(1))) {
      throw position.fault(
          "This call could mean %s or %s. Make an int argument real."
              .formatted(fitting.get(0), fitting.get(1)));
    }
    return fitting.stream().findFirst();
  }

  private static boolean fits(List<Type> given, List<Type> wanted) {
    return given.size() == wanted.size()
        && IntStream.range(0, given.size()).allMatch(i -> given.get(i).promotesTo(wanted.get(i)));
  }

  private static long promotions(List<Type> given, UserFunction function) {
    return IntStream.range(0, given.size())
        .filter(i -> !given.get(i).equals(function.parameters().get(i).type()))
        .count();
  }
}
