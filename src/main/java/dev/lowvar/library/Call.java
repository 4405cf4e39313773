package dev.lowvar.library;

import dev.lowvar.graph.Graph;
import dev.lowvar.graph.Node;
import dev.lowvar.language.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * One call, as a function's body sees it. Arguments go by position.
 *
 * @param type the result's
 * @param scored whether the result goes straight into the target
 */
record Call(
    CallSite site,
    String name,
    List<String> parameters,
    List<Value> arguments,
    Type type,
    boolean scored) {

  Graph graph() {
    return site.graph();
  }

  Value value(int argument) {
    return arguments.get(argument);
  }

  Node node(int argument) {
    return value(argument).node();
  }

  /** An argument that is a size. */
  int size(int argument) {
    int size = value(argument).asInt();
    demand(size >= 0, parameters.get(argument) + " is " + size + ", but cannot be negative");
    return size;
  }

  /** The number of rows of an argument that must be a square matrix. */
  int order(int argument) {
    Value matrix = value(argument);
    demand(
        matrix.rows() == matrix.columns(),
        parameters.get(argument) + " must be square, but is a " + matrix.describe());
    return matrix.rows();
  }

  /** The same call with another value for one argument. */
  Call replacing(int argument, Value value) {
    List<Value> changed = new ArrayList<>(arguments);
    changed.set(argument, value);
    return new Call(site, name, parameters, changed, type, scored);
  }

  Value result(Node node, int... shape) {
    return Value.of(type, node, shape);
  }

  Value result(Node node, List<Integer> shape) {
    return new Value(type, shape, node);
  }

  /** A result in the shape of an argument. */
  Value like(int argument, Node node) {
    return result(node, value(argument).shape());
  }

  /** A result of these rows and columns, as a matrix, either kind of vector or a scalar. */
  Value matrix(Node node, int rows, int columns) {
    return switch (type.rank()) {
      case 0 -> result(node);
      case 1 -> result(node, node.size());
      default -> result(node, rows, columns);
    };
  }

  /** A result in the shape that all arguments but scalars must share. */
  Value elementwise(Supplier<Node> body) {
    int shaped = 0;
    for (int i = 1; i < arguments.size(); i++) {
      if (value(shaped).type().isScalar()) {
        shaped = i;
      } else if (!value(i).type().isScalar()) {
        match(value(i).shape().equals(value(shaped).shape()), shaped, i);
      }
    }
    return like(shaped, body.get().broadcast(value(shaped).size()));
  }

  /** The size shared by those of these arguments that are not scalars; 1 if all are. */
  int commonSize(int... positions) {
    int sized = -1;
    for (int i : positions) {
      if (!value(i).type().isScalar()) {
        match(sized < 0 || value(i).size() == value(sized).size(), sized, i);
        sized = i;
      }
    }
    return sized < 0 ? 1 : value(sized).size();
  }

  /** Refuses the call unless the sizes of two arguments fit. */
  void match(boolean fit, int first, int second) {
    if (!fit) {
      throw new Misuse(
          "Sizes do not match in " + name + ": " + show(first) + ", and " + show(second) + ".");
    }
  }

  /** Refuses the call unless something that no parameter can change holds. */
  void demand(boolean holds, String otherwise) {
    if (!holds) {
      throw new Misuse("In " + name + ", " + otherwise + ".");
    }
  }

  Subject subject(int argument) {
    String description = "The argument " + parameters.get(argument) + " of " + name;
    return new Subject(site, description, argument, value(argument), Constraint.EXACT);
  }

  /** An argument's elements, required to lie in a domain. */
  Node in(int argument, Domain domain) {
    domain.require(subject(argument));
    return node(argument);
  }

  private String show(int argument) {
    return parameters.get(argument) + " is " + value(argument).describe();
  }
}
