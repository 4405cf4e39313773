package dev.lowvar.graph;

import static dev.lowvar.graph.Checks.check;
import static dev.lowvar.graph.Checks.data;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GradientTest {
  /** Below, at and beyond the sizes from which nodes are regrouped and tiled. */
  private static final int[] SIZES = {1, 3, 20, 70};

  private static Node weighted(Node node) {
    return node.times(data(99, node.size())).sum();
  }

  @Test
  void unaryFunctions() {
    List<UnaryOperator<Node>> functions =
        List.of(
            Node::negate,
            Node::abs,
            Node::exp,
            Node::expm1,
            Node::log1p,
            Node::log1pExp,
            Node::invLogit,
            Node::square,
            x -> x.plus(2).sqrt(),
            x -> x.plus(2).log(),
            x -> x.plus(2).pow(Node.constant(-3)),
            x -> x.floor().times(x),
            x -> x.exp().log(),
            x -> x.plus(1.1).pow(Node.constant(1.7)),
            x -> x.invLogit().plus(0.5).pow(x),
            x -> Node.constant(3).pow(x),
            x -> x.max(Node.ZERO).pow(Node.constant(2.5)),
            x -> x.invLogit().log(),
            x -> x.invLogit().negate().log1p(),
            x -> x.plus(2).sqrt().log());
    for (UnaryOperator<Node> f : functions) {
      for (int size : SIZES) {
        check(size, x -> f.apply(x).sum().plus(weighted(f.apply(x.times(0.5)))));
      }
    }
  }

  @Test
  void binaryFunctionsOfVectorsAndScalars() {
    List<BinaryOperator<Node>> functions =
        List.of(
            Node::plus,
            Node::minus,
            Node::times,
            Node::min,
            Node::max,
            Node::logSumExp,
            (a, b) -> a.divide(b.plus(2)),
            (a, b) -> a.plus(2).pow(b),
            (a, b) -> a.less(b).select(a.exp(), b.square()));
    for (BinaryOperator<Node> f : functions) {
      for (int size : SIZES) {
        check(
            2 * size + 1,
            x -> {
              Node a = x.slice(0, size);
              Node b = x.slice(size, size);
              Node s = x.element(2 * size);
              return f.apply(a, b)
                  .sum()
                  .plus(weighted(f.apply(a, s)))
                  .plus(f.apply(s, b).square().sum());
            });
      }
    }
  }

  @Test
  void movesAndReductions() {
    for (int n : new int[] {2, 5, 48}) {
      int[] indices = new SplittableRandom(n).ints(5L * n, 0, 3 * n).toArray();
      List<UnaryOperator<Node>> functions =
          List.of(
              x -> x.gather(indices),
              x -> x.gather(1, 0, 1),
              x -> x.scatter(Arrays.copyOf(indices, 3 * n), 3 * n),
              x -> x.pick(x.abs().times(n).floor()),
              x -> Node.concat(x.slice(1, n), Node.ONE, x.slice(0, n), x.element(2).broadcast(n)),
              x -> x.sums(3),
              x -> x.maxima(n),
              x -> x.logSumExps(3),
              x -> x.logSumExps(n),
              x -> x.products(3),
              x -> x.cumulativeSums(3),
              x -> x.minus(x.sum().divide(3 * n)).square());
      for (UnaryOperator<Node> f : functions) {
        check(3 * n, x -> weighted(f.apply(x.expm1()).invLogit()));
      }
    }
  }

  @Test
  void matrixProducts() {
    for (int[] shape :
        new int[][] {
          {1, 5, 1}, {3, 4, 2}, {70, 3, 1}, {3, 70, 1}, {5, 1, 6}, {70, 70, 1}, {41, 42, 43}
        }) {
      int m = shape[0];
      int k = shape[1];
      int n = shape[2];
      check(k * n, x -> weighted(Matrices.multiply(data(1, m * k), x, m, k, n).exp()));
      check(m * k, x -> weighted(Matrices.multiply(x, data(1, k * n), m, k, n).exp()));
      check(
          m * k + k * n,
          x -> weighted(Matrices.multiply(x.slice(0, m * k), x.slice(m * k, k * n), m, k, n)));
    }
  }

  @Test
  void choleskyAndSolves() {
    for (int n : new int[] {1, 2, 9, 42}) {
      int m = n + 1;
      check(
          n * n + m * n,
          x -> {
            Node lower = Matrices.cholesky(positiveDefinite(x.slice(0, n * n), n), n);
            Node b = x.slice(n * n, m * n);
            return weighted(lower)
                .plus(weighted(Matrices.solveLower(lower, b, n, m)))
                .plus(weighted(Matrices.solveLowerTransposed(lower, b, n, m)));
          });
      Node matrix = positiveDefinite(data(3, n * n), n);
      Node lower = Matrices.cholesky(matrix, n);
      Node solved =
          Matrices.solveLowerTransposed(lower, Matrices.solveLower(lower, data(4, n), n, 1), n, 1);
      assertArrayEquals(
          data(4, n).values(), Matrices.multiply(matrix, solved, n, n, 1).values(), 1e-13);
    }
  }

  @Test
  void aFailedFactorThatIsNotUsedDoesNotReachTheGradient() {
    for (int n : new int[] {2, 5}) {
      check(
          n * n,
          x -> {
            Node failed = Matrices.cholesky(positiveDefinite(x, n).negate(), n);
            return x.element(0).greater(Node.constant(5)).select(weighted(failed), weighted(x));
          });
    }
  }

  @Test
  void symmetryIsSeenOnlyWhereItAlwaysHolds() {
    Node x = Node.input(4);
    Node mirrored = x.gather(0, 1, 1, 2).exp().times(x.element(3));
    Node diagonal = x.slice(0, 2).scatter(new int[] {0, 3}, 4);
    assertTrue(
        Matrices.plainlySymmetric(mirrored.plus(diagonal).plus(Node.constant(1, 2, 2, 3)), 2));
    for (Node other :
        List.of(
            x, x.gather(0, 2, 1, 3), Node.range(4), x.slice(0, 2).scatter(new int[] {0, 1}, 4))) {
      assertFalse(Matrices.plainlySymmetric(mirrored.plus(other), 2));
    }
  }

  private static Node positiveDefinite(Node a, int n) {
    Node identity = Node.ONE.scatter(IntStream.range(0, n).map(i -> i * n + i).toArray(), n * n);
    return Matrices.multiply(a, Matrices.transpose(a, n, n), n, n, n).plus(identity);
  }

  @Test
  void anUntakenBranchReachesNeitherValueNorGradient() {
    for (int n : SIZES) {
      check(
          n + 1,
          x -> {
            Node v = x.slice(0, n);
            Node s = x.element(n);
            Node bad = s.minus(5).sqrt();
            Node never = s.greater(Node.constant(5));
            Node sums =
                v.minus(5)
                    .log()
                    .times(s)
                    .times(data(1, n))
                    .sum()
                    .plus(v.times(bad).exp().divide(bad).sum());
            Node rows =
                v.greater(Node.constant(0.1)).select(v.log().times(s).times(v.sqrt()), v.square());
            return never
                .select(sums, s)
                .plus(rows.sum())
                .plus(never.select(v.times(bad).times(s).log1pExp(), v).sum());
          });
    }
  }

  /** Random formulas meet combinations of rewrites, stages and reused memory that no list would. */
  @Test
  void randomFormulas() {
    for (int seed = 0; seed < 150; seed++) {
      long formula = seed;
      check(12, x -> randomFormula(x, new SplittableRandom(formula)));
    }
  }

  private static Node randomFormula(Node x, SplittableRandom random) {
    int n = new int[] {10, 40, 100}[random.nextInt(3)];
    List<Node> nodes =
        new ArrayList<>(
            List.of(
                x.element(0),
                x.element(1),
                Node.constant(0.7),
                data(1, n),
                Matrices.multiply(
                    random.nextBoolean() ? data(2, 4 * n) : data(2, 4 * n).floor(),
                    x.slice(2, 4),
                    n,
                    4,
                    1),
                x.gather(random.ints(n, 6, 12).toArray())));
    Node total = x.sum();
    for (int step = 0; step < 25; step++) {
      Node a = nodes.get(Math.max(random.nextInt(nodes.size()), random.nextInt(nodes.size())));
      Node b = nodes.get(random.nextInt(nodes.size()));
      Node next =
          switch (random.nextInt(15)) {
            case 0, 1 -> a.plus(b);
            case 2, 3 -> a.minus(b);
            case 4, 5 -> a.times(b);
            case 6 -> a.divide(b.square().plus(1));
            case 7 -> a.negate();
            case 8 -> a.log1pExp();
            case 9 -> a.logSumExp(b);
            case 12 -> data(step, n).less(Node.ZERO).select(a, b);
            case 13 -> a.times(data(step, n).floor());
            case 10 -> a.square().plus(1).log();
            case 11 -> a.broadcast(n).gather(random.ints(n, 0, n).toArray());
            default -> a.sum().divide(n).invLogit();
          };
      nodes.add(next);
      if (step % 6 == 0) {
        total = total.plus((random.nextBoolean() ? next : next.square()).sum());
      }
    }
    return total;
  }
}
