package dev.lowvar.graph;

import dev.lowvar.numeric.Arithmetic;
import java.util.List;

/** An operation of {@link Arithmetic} on each element. */
record Elementwise(Arithmetic kind) implements Operation {
  static Node of(Arithmetic kind, Node... inputs) {
    int size = commonSize(inputs);
    if (Constants.all(inputs) || size == 0) {
      return fold(kind, size, inputs);
    }
    Node[] operands = Broadcast.strip(inputs);
    Node simpler =
        Constants.all(operands) ? of(kind, operands) : Identities.simplify(kind, operands);
    Node result =
        simpler != null ? simpler : new Node(new Elementwise(kind), commonSize(operands), operands);
    return result.broadcast(size);
  }

  static boolean is(Node node, Arithmetic kind) {
    return node.operation instanceof Elementwise elementwise && elementwise.kind == kind;
  }

  static boolean isSquare(Node node) {
    return is(node, Arithmetic.MULTIPLY) && node.inputs[0].equals(node.inputs[1]);
  }

  static int commonSize(Node[] inputs) {
    int size = 1;
    for (Node input : inputs) {
      if (input.size != 1 && size != 1 && input.size != size) {
        throw new IllegalArgumentException("Sizes " + size + " and " + input.size + " differ.");
      }
      size = input.size == 1 ? size : input.size;
    }
    return size;
  }

  /** Whether every element is plainly 0 or 1. */
  static boolean isTruthValue(Node node) {
    return isTruthValue(node, 4);
  }

  private static boolean isTruthValue(Node node, int depth) {
    if (node.operation instanceof Marker && depth > 0) {
      return isTruthValue(node.inputs[0], depth - 1);
    }
    if (is(node, Arithmetic.SELECT) && depth > 0) {
      return isTruthValue(node.inputs[1], depth - 1) && isTruthValue(node.inputs[2], depth - 1);
    }
    return (node.operation instanceof Elementwise elementwise && elementwise.compares())
        || Constants.allMatch(node, x -> x == 0 || x == 1);
  }

  private static Node fold(Arithmetic kind, int size, Node[] inputs) {
    double[] result = new double[size];
    if (size > 0) {
      double[] a = inputs[0].values();
      double[] b = inputs[inputs.length / 2].values();
      double[] c = inputs[inputs.length - 1].values();
      for (int i = 0; i < size; i++) {
        result[i] =
            kind.apply(a[a.length > 1 ? i : 0], b[b.length > 1 ? i : 0], c[c.length > 1 ? i : 0]);
      }
    }
    return Node.constant(result);
  }

  private boolean compares() {
    return kind == Arithmetic.LESS || kind == Arithmetic.LESS_OR_EQUAL || kind == Arithmetic.EQUAL;
  }

  @Override
  public Node rebuild(Node... inputs) {
    return of(kind, inputs);
  }

  @Override
  public Node stack(Node node, Iterations inputs) {
    return of(kind, inputs.elementwise(node.size)).broadcast(inputs.count * node.size);
  }

  @Override
  public void pullBack(Node node, Node adjoint, Adjoints adjoints) {
    if (isSquare(node)) {
      adjoints.add(
          node.inputs[0],
          Derivatives.chain(Derivatives.chain(adjoint, Node.constant(2)), node.inputs[0]));
      return;
    }
    for (int i = 0; i < node.inputs.length; i++) {
      if (adjoints.wants(node.inputs[i])) {
        adjoints.addElementwise(node.inputs[i], Derivatives.pull(kind, node, i, adjoint));
      }
    }
  }

  @Override
  public Step step(Site site) {
    return new Tape(List.of(site));
  }

  @Override
  public Flow flow(Node node) {
    return Flow.THROUGH;
  }

  @Override
  public double work(Node node) {
    int each =
        switch (kind) {
          case POW, EXPM1 -> 200;
          case EXP, DECAY, LOG, LOG1P, LOG1P_EXP, INV_LOGIT, LOG_SUM_EXP -> 20;
          case SQRT, DIVIDE, CHAIN_DIVIDE, LOGISTIC -> 6;
          default -> 2;
        };
    return (double) each * node.size;
  }

  @Override
  public boolean jumps(Node[] inputs) {
    if (kind == Arithmetic.SELECT) {
      // A truth value has said for itself whether it jumps.
      return inputs[0].dependsOnInput()
          && inputs[0].operation != Marker.SMOOTH
          && !isTruthValue(inputs[0]);
    }
    return compares() || kind == Arithmetic.FLOOR;
  }
}
