package dev.lowvar.library;

import dev.lowvar.graph.Node;
import dev.lowvar.language.Signatures.HigherOrderCall;
import dev.lowvar.language.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;

/** The entries for functions that take a user's function. */
final class HigherOrder {
  private static final Type REALS = Type.REAL.array();
  private static final String TIMES = "real initial_time, array[] real times";
  private static final String CONTROLS = ", real rel_tol, real abs_tol, int max_num_steps";
  private static final String ARRAYS = "array[] real theta, array[] real x_r, array[] int x_i";
  private static final List<Type> ARRAY_TYPES = List.of(REALS, REALS, Type.INT.array());

  private HigherOrder() {}

  static void register(Table table) {
    registerOde(table, "rk45", OdeMethod.DORMAND_PRINCE, 1e-6);
    registerOde(table, "ckrk", OdeMethod.DORMAND_PRINCE, 1e-6);
    registerOde(table, "adams", OdeMethod.DORMAND_PRINCE, 1e-10);
    registerOde(table, "bdf", OdeMethod.EXTRAPOLATION, 1e-10);
    registerOldOde(table, "integrate_ode", OdeMethod.DORMAND_PRINCE, 1e-6);
    registerRoots(table, "solve_newton", "algebra_solver_newton");
    registerRoots(table, "solve_powell", "algebra_solver");
    registerIntegrals(table);
    registerSums(table, "reduce_sum");
    registerSums(table, "reduce_sum_static");
    fixed(
        table,
        "vector map_rect(vector phi, array[] vector theta, array[,] real x_r, array[,] int x_i)",
        List.of(Type.VECTOR, Type.VECTOR, REALS, Type.INT.array()),
        Type.VECTOR,
        HigherOrder::mapJobs);
  }

  private static void registerOde(Table table, String name, OdeMethod method, double tolerance) {
    String start = "(vector initial_state, " + TIMES;
    variadic(
        table,
        "array[] vector ode_" + name + start + ")",
        types -> List.of(Type.REAL, Type.VECTOR),
        Type.VECTOR,
        (c, f) -> Odes.solve(c, f, from(c, 3), method, OdeControls.standard(tolerance)));
    variadic(
        table,
        "array[] vector ode_" + name + "_tol" + start + CONTROLS + ")",
        types -> List.of(Type.REAL, Type.VECTOR),
        Type.VECTOR,
        (c, f) -> Odes.solve(c, f, from(c, 6), method, OdeControls.read(c, 3)));
    if (!name.equals("ckrk")) {
      registerOldOde(table, "integrate_ode_" + name, method, tolerance);
    }
  }

  private static void registerOldOde(Table table, String name, OdeMethod method, double tolerance) {
    String start =
        "array[,] real " + name + "(array[] real initial_state, " + TIMES + ", " + ARRAYS;
    for (String controls : List.of("", CONTROLS.replace("int max", "real max"))) {
      fixed(
          table,
          start + controls + ")",
          join(List.of(Type.REAL, REALS), ARRAY_TYPES),
          REALS,
          (c, f) ->
              Odes.solve(
                  c,
                  f,
                  arrays(c, 3),
                  method,
                  controls.isEmpty() ? OdeControls.standard(tolerance) : OdeControls.read(c, 6)));
    }
  }

  private static void registerRoots(Table table, String name, String oldName) {
    String controls = ", real rel_tol, real f_tol, real max_steps";
    for (String extra : List.of("", controls)) {
      boolean plain = extra.isEmpty();
      variadic(
          table,
          "vector " + name + (plain ? "" : "_tol") + "(vector y_guess" + extra + ")",
          types -> List.of(Type.VECTOR),
          Type.VECTOR,
          (c, f) -> Roots.solve(c, f, from(c, plain ? 1 : 4), plain ? -1 : 2));
      fixed(
          table,
          "vector "
              + oldName
              + "(vector y_guess, "
              + ARRAYS.replace("array[] real theta", "vector theta")
              + extra
              + ")",
          List.of(Type.VECTOR, Type.VECTOR, REALS, Type.INT.array()),
          Type.VECTOR,
          (c, f) -> Roots.solve(c, f, arrays(c, 1), plain ? -1 : 5));
    }
  }

  private static void registerIntegrals(Table table) {
    for (String extra : List.of("", ", real relative_tolerance")) {
      fixed(
          table,
          "real integrate_1d(real a, real b, " + ARRAYS + extra + ")",
          join(List.of(Type.REAL, Type.REAL), ARRAY_TYPES),
          Type.REAL,
          (c, f) -> Quadrature.integrate(c, f, arrays(c, 2), extra.isEmpty() ? -1 : 5));
    }
    for (String rule : List.of("double_exponential", "gauss_kronrod")) {
      variadic(
          table,
          "real integrate_1d_" + rule + "(real a, real b)",
          types -> List.of(Type.REAL, Type.REAL),
          Type.REAL,
          (c, f) -> Quadrature.integrate(c, f, from(c, 2), -1));
      variadic(
          table,
          "real integrate_1d_"
              + rule
              + "_tol(real a, real b, real rel_tol, real abs_tol, int depth)",
          types -> List.of(Type.REAL, Type.REAL),
          Type.REAL,
          (c, f) -> Quadrature.integrate(c, f, from(c, 5), 2));
    }
  }

  /** The whole array is one slice, as the points of a batch already fill the processor. */
  private static void registerSums(Table table, String name) {
    variadic(
        table,
        "real " + name + "(array x, int grainsize)",
        types -> List.of(types.get(0), Type.INT, Type.INT),
        Type.REAL,
        (c, f) -> {
          c.in(1, Domain.POSITIVE);
          int n = c.value(0).length();
          List<Value> slice = List.of(c.value(0), Value.integer(1), Value.integer(n));
          return c.result(n == 0 ? Node.ZERO : f.apply(c.graph(), join(slice, from(c, 2))).node());
        });
  }

  private static Value mapJobs(Call call, Callback function) {
    int jobs = call.value(1).length();
    call.match(call.value(2).length() == jobs, 1, 2);
    call.match(call.value(3).length() == jobs, 1, 3);
    List<Node> results = new ArrayList<>();
    for (int j = 0; j < jobs; j++) {
      Node job = Node.constant(j);
      List<Value> arguments =
          List.of(
              call.value(0),
              call.value(1).at(job),
              call.value(2).at(job).promoted(),
              call.value(3).at(job));
      results.add(function.apply(call.graph(), arguments).node());
    }
    return Nodes.vector(Node.concat(results));
  }

  private static void fixed(
      Table table,
      String text,
      List<Type> passed,
      Type returned,
      BiFunction<Call, Callback, Value> body) {
    Signature signature = Signature.of(text);
    table.add(
        signature.name(),
        new Table.Functional(
            text.replace("(", "(function f, "),
            signature.parameters(),
            types ->
                signature
                    .typing()
                    .apply(types)
                    .map(type -> new HigherOrderCall(type, passed, returned)),
            body));
  }

  /** Further arguments go to the user's function, after the leading ones. */
  private static void variadic(
      Table table,
      String text,
      Function<List<Type>, List<Type>> leading,
      Type returned,
      BiFunction<Call, Callback, Value> body) {
    Signature signature = Signature.of(text);
    int own = signature.parameters().size();
    Function<List<Type>, Optional<HigherOrderCall>> typing =
        types ->
            signature
                .typing()
                .apply(types.subList(0, Math.min(own, types.size())))
                .map(
                    type ->
                        new HigherOrderCall(
                            type,
                            join(leading.apply(types), types.subList(own, types.size())),
                            returned));
    String shown = text.replace("(", "(function f, ").replace(")", ", ...)");
    table.add(signature.name(), new Table.Functional(shown, signature.parameters(), typing, body));
  }

  private static List<Value> from(Call call, int first) {
    return call.arguments().subList(first, call.arguments().size());
  }

  /** The parameters, real data and integer data of the older interfaces. */
  private static List<Value> arrays(Call call, int first) {
    return List.of(
        call.value(first).promoted(), call.value(first + 1).promoted(), call.value(first + 2));
  }

  static <T> List<T> join(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
