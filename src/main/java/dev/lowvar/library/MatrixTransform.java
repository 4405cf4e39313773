package dev.lowvar.library;

import static dev.lowvar.graph.Matrices.transpose;
import static dev.lowvar.library.VectorTransform.SIMPLEX;
import static dev.lowvar.library.VectorTransform.SUM_TO_ZERO_VECTOR;
import static dev.lowvar.numeric.special.Logs.LOG_TWO;

import dev.lowvar.graph.Graph;
import dev.lowvar.graph.Matrices;
import dev.lowvar.graph.Node;
import dev.lowvar.library.Constraint.Transformed;
import java.util.Arrays;

/** The constraints on an m by n matrix, named by their keywords. */
enum MatrixTransform implements Structured.Transform {
  /** The logs of the diagonal, then the entries below it. */
  CHOLESKY_FACTOR_COV {
    @Override
    public int freeSize(int m, int n) {
      if (m < n) {
        throw new Misuse("A Cholesky factor needs at least as many rows as columns.");
      }
      return Nodes.count(m, n) - n * (n - 1) / 2;
    }

    @Override
    public Transformed constrain(Graph graph, Node free, int m, int n) {
      Node logs = free.slice(0, n);
      Node rest = free.slice(n, free.size() - n).scatter(below(m, n), m * n);
      return new Transformed(rest.plus(Nodes.diagonalMatrix(logs.exp(), m, n)), logs.sum());
    }

    @Override
    public Node unconstrain(Graph graph, Node x, int m, int n) {
      return Node.concat(Nodes.diagonal(x, m, n).log(), x.gather(below(m, n)));
    }

    @Override
    public void check(Subject x, int m, int n) {
      x.triangular();
    }
  },

  COV_MATRIX {
    @Override
    public int freeSize(int m, int n) {
      return CHOLESKY_FACTOR_COV.freeSize(m, n);
    }

    @Override
    public Transformed constrain(Graph graph, Node free, int m, int n) {
      Node lower = CHOLESKY_FACTOR_COV.constrain(graph, free, n, n).elements();
      Node logJacobian = free.slice(0, n).times(Nodes.constants(n, i -> n - i + 1)).sum();
      return new Transformed(Nodes.timesTranspose(lower, n, n), logJacobian.plus(n * LOG_TWO));
    }

    @Override
    public Node unconstrain(Graph graph, Node x, int m, int n) {
      return CHOLESKY_FACTOR_COV.unconstrain(graph, Matrices.cholesky(x, n), n, n);
    }

    @Override
    public void check(Subject x, int m, int n) {
      x.factor();
    }
  },

  /** By partial correlations: Lewandowski, Kurowicka and Joe (2009). */
  CHOLESKY_FACTOR_CORR {
    @Override
    public int freeSize(int m, int n) {
      return (Nodes.count(n, n) - n) / 2;
    }

    @Override
    public Transformed constrain(Graph graph, Node free, int m, int n) {
      int[] below = below(n, n);
      Node logRemaining =
          logSechSquared(free).scatter(Arrays.stream(below).map(k -> k + 1).toArray(), n * n);
      Node shares = Maths.tanh(free).scatter(below, n * n).plus(Nodes.identity(n));
      Node powers =
          Nodes.constants(below.length, k -> (Math.floorDiv(below[k], n) - below[k] % n + 1) / 2.0);
      return new Transformed(
          shares.times(logRemaining.cumulativeSums(n).times(0.5).exp()),
          logSechSquared(free).times(powers).sum());
    }

    @Override
    public Node unconstrain(Graph graph, Node x, int m, int n) {
      Node remaining = Nodes.reverse(Nodes.reverse(x.square()).cumulativeSums(n));
      return Maths.atanh(x.gather(below(n, n)).divide(remaining.gather(below(n, n)).sqrt()));
    }

    @Override
    public void check(Subject x, int m, int n) {
      x.requireWhole(
          x.near(x.triangular().square().sums(n), Node.ONE), "of length 1 in each row", "");
    }
  },

  CORR_MATRIX {
    @Override
    public int freeSize(int m, int n) {
      return CHOLESKY_FACTOR_CORR.freeSize(m, n);
    }

    @Override
    public Transformed constrain(Graph graph, Node free, int m, int n) {
      Node lower = CHOLESKY_FACTOR_CORR.constrain(graph, free, n, n).elements();
      int[] below = below(n, n);
      Node powers = Nodes.constants(below.length, k -> (n - below[k] % n) / 2.0);
      // The diagonal is set, as rounding would make it seem to vary.
      return new Transformed(
          Nodes.identity(n).select(Node.ONE, Nodes.timesTranspose(lower, n, n)),
          logSechSquared(free).times(powers).sum());
    }

    @Override
    public Node unconstrain(Graph graph, Node x, int m, int n) {
      return CHOLESKY_FACTOR_CORR.unconstrain(graph, Matrices.cholesky(x, n), n, n);
    }

    @Override
    public void check(Subject x, int m, int n) {
      x.correlationFactor();
    }
  },

  ROW_STOCHASTIC_MATRIX {
    @Override
    public int freeSize(int m, int n) {
      return m * SIMPLEX.freeSize(1, n);
    }

    @Override
    public Transformed constrain(Graph graph, Node free, int m, int n) {
      return constrainRows(SIMPLEX, graph, free, m, n);
    }

    @Override
    public Node unconstrain(Graph graph, Node x, int m, int n) {
      return unconstrainRows(SIMPLEX, graph, x, m, n);
    }

    @Override
    public void check(Subject x, int m, int n) {
      x.simplex();
    }
  },

  COLUMN_STOCHASTIC_MATRIX {
    @Override
    public int freeSize(int m, int n) {
      return n * SIMPLEX.freeSize(1, m);
    }

    @Override
    public Transformed constrain(Graph graph, Node free, int m, int n) {
      Transformed columns = constrainRows(SIMPLEX, graph, free, n, m);
      return new Transformed(transpose(columns.elements(), n, m), columns.logJacobian());
    }

    @Override
    public Node unconstrain(Graph graph, Node x, int m, int n) {
      return unconstrainRows(SIMPLEX, graph, transpose(x, m, n), n, m);
    }

    @Override
    public void check(Subject x, int m, int n) {
      Structured.transposed(x, m, n).simplex();
    }
  },

  SUM_TO_ZERO_MATRIX {
    @Override
    public int freeSize(int m, int n) {
      return SUM_TO_ZERO_VECTOR.freeSize(1, m) * SUM_TO_ZERO_VECTOR.freeSize(1, n);
    }

    @Override
    public Transformed constrain(Graph graph, Node free, int m, int n) {
      Node columns = constrainRows(SUM_TO_ZERO_VECTOR, graph, free, n - 1, m).elements();
      return constrainRows(SUM_TO_ZERO_VECTOR, graph, transpose(columns, n - 1, m), m, n);
    }

    @Override
    public Node unconstrain(Graph graph, Node x, int m, int n) {
      Node rows = unconstrainRows(SUM_TO_ZERO_VECTOR, graph, x, m, n);
      return unconstrainRows(SUM_TO_ZERO_VECTOR, graph, transpose(rows, m, n - 1), n - 1, m);
    }

    @Override
    public void check(Subject x, int m, int n) {
      SUM_TO_ZERO_VECTOR.check(x, m, n);
      SUM_TO_ZERO_VECTOR.check(Structured.transposed(x, m, n), n, m);
    }
  };

  private static int[] below(int m, int n) {
    return Nodes.positions(m, n, (i, j) -> j < i);
  }

  /** log(1 - tanh(y)^2). */
  private static Node logSechSquared(Node y) {
    return y.plus(LOG_TWO).minus(y.times(2).log1pExp()).times(2);
  }

  private static Transformed constrainRows(
      VectorTransform row, Graph graph, Node free, int m, int n) {
    return Structured.each(graph, free, m, y -> row.constrain(graph, y, 1, n));
  }

  private static Node unconstrainRows(VectorTransform row, Graph graph, Node x, int m, int n) {
    return Nodes.each(graph, x, m, one -> row.unconstrain(graph, one, 1, n));
  }
}
