package dev.lowvar.library;

import dev.lowvar.graph.Graph;
import dev.lowvar.graph.Node;
import dev.lowvar.library.Constraint.Transformed;
import dev.lowvar.numeric.special.Logs;

/** The constraints on a vector of n elements, named by their keywords. */
enum VectorTransform implements Structured.Transform {
  ORDERED {
    @Override
    public Transformed constrain(Graph graph, Node free, int m, int n) {
      int first = Math.min(n, 1);
      Node logSteps = free.slice(first, n - first);
      Node steps = Node.concat(free.slice(0, first), logSteps.exp());
      return new Transformed(steps.cumulativeSums(1), logSteps.sum());
    }

    @Override
    public Node unconstrain(Graph graph, Node x, int m, int n) {
      return n == 0
          ? x
          : Node.concat(x.element(0), x.slice(1, n - 1).minus(x.slice(0, n - 1)).log());
    }

    @Override
    public void check(Subject x, int m, int n) {
      x.ordered();
    }
  },

  POSITIVE_ORDERED {
    @Override
    public Transformed constrain(Graph graph, Node free, int m, int n) {
      return new Transformed(free.exp().cumulativeSums(1), free.sum());
    }

    @Override
    public Node unconstrain(Graph graph, Node x, int m, int n) {
      return x.minus(Node.concat(Node.ZERO, x).slice(0, n)).log();
    }

    @Override
    public void check(Subject x, int m, int n) {
      x.between(Node.ZERO, Nodes.INFINITY);
      x.ordered();
    }
  },

  /** By the orthonormal basis of Helmert, so that densities are per area of the hyperplane. */
  SUM_TO_ZERO_VECTOR {
    @Override
    public int freeSize(int m, int n) {
      return atLeastOne(n) - 1;
    }

    @Override
    public Transformed constrain(Graph graph, Node free, int m, int n) {
      Node w = free.times(helmertScales(n));
      Node later = Nodes.reverse(Nodes.reverse(w).cumulativeSums(1));
      Node own = w.times(Node.range(n - 1).plus(1));
      return new Transformed(
          Node.concat(later, Node.ZERO).minus(Node.concat(Node.ZERO, own)), Node.ZERO);
    }

    @Override
    public Node unconstrain(Graph graph, Node x, int m, int n) {
      Node earlier = x.cumulativeSums(1).slice(0, n - 1);
      return earlier
          .minus(x.slice(1, n - 1).times(Node.range(n - 1).plus(1)))
          .times(helmertScales(n));
    }

    @Override
    public void check(Subject x, int m, int n) {
      Node scale = x.node().abs().sums(m).max(Node.ONE);
      x.requireWhole(x.near(x.node().sums(m).divide(scale), Node.ZERO), "zero in sum", "");
    }
  },

  /** The isometric log ratio transform: Egozcue and others (2003). */
  SIMPLEX {
    @Override
    public int freeSize(int m, int n) {
      return atLeastOne(n) - 1;
    }

    @Override
    public Transformed constrain(Graph graph, Node free, int m, int n) {
      Node logs = Maths.logSoftmax(SUM_TO_ZERO_VECTOR.constrain(graph, free, m, n).elements());
      return new Transformed(logs.exp(), logs.sum().plus(Node.constant(n).log().times(0.5)));
    }

    @Override
    public Node unconstrain(Graph graph, Node x, int m, int n) {
      // A stored draw may have rounded to 0.
      return SUM_TO_ZERO_VECTOR.unconstrain(graph, x.max(Node.constant(1e-300)).log(), m, n);
    }

    @Override
    public void check(Subject x, int m, int n) {
      x.simplex();
    }
  },

  /** The free radius has a chi distribution, so that densities are per area of the sphere. */
  UNIT_VECTOR {
    @Override
    public int freeSize(int m, int n) {
      return atLeastOne(n);
    }

    @Override
    public Transformed constrain(Graph graph, Node free, int m, int n) {
      Node square = free.square().sum();
      Node logMass =
          Special.LOG_GAMMA.of(Node.constant(n / 2.0)).plus((n / 2.0 - 1) * Logs.LOG_TWO);
      Node direction =
          n == 1 ? free.less(Node.ZERO).times(-2).plus(1) : Maths.scaled(free, square.sqrt());
      return new Transformed(direction, square.times(-0.5).minus(logMass));
    }

    @Override
    public Node unconstrain(Graph graph, Node x, int m, int n) {
      return x;
    }

    @Override
    public void check(Subject x, int m, int n) {
      x.requireWhole(x.near(x.node().square().sums(m), Node.ONE), "of length 1", "");
    }
  };

  @Override
  public int freeSize(int m, int n) {
    return n;
  }

  private static int atLeastOne(int n) {
    if (n < 1) {
      throw new Misuse("A vector with this constraint needs at least one element.");
    }
    return n;
  }

  private static Node helmertScales(int n) {
    return Nodes.constants(n - 1, i -> 1 / Math.sqrt((i + 1.0) * (i + 2)));
  }
}
