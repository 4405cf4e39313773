package dev.lowvar.library;

import dev.lowvar.graph.Matrices;
import dev.lowvar.graph.Node;
import java.util.function.BinaryOperator;

/** Arithmetic, comparison and matrix operators. */
final class Operators {
  private static final String DENSE = " for vector/row_vector/matrix";

  private Operators() {}

  static void register(Table table) {
    table.add("T +(T x)", c -> c.value(0));
    table.add("T -(T x)", c -> c.like(0, negate(c.value(0))));
    table.scalar("int !(real x)", c -> c.node(0).not());
    registerArithmetic(table);
    registerMatrices(table);
    comparison(table, "==", Node::equalTo);
    comparison(table, "!=", (a, b) -> a.equalTo(b).not());
    comparison(table, "<", Node::less);
    comparison(table, "<=", Node::lessOrEqual);
    comparison(table, ">", Node::greater);
    comparison(table, ">=", Node::greaterOrEqual);
    String[] spelledOut = {
      "+ add",
      "- subtract",
      "* multiply",
      "/ divide",
      ".* elt_multiply",
      "./ elt_divide",
      "% modulus",
      "' transpose",
      "\\ mdivide_left",
      "/ mdivide_right"
    };
    for (String pair : spelledOut) {
      table.alias(pair.substring(pair.indexOf(' ') + 1), pair.substring(0, pair.indexOf(' ')));
    }
  }

  /** What is left of integer division, with the sign of the dividend. */
  static Node remainder(Node a, Node b) {
    return a.minus(quotient(a, b).times(b));
  }

  static Value multiply(Call call) {
    Value a = call.value(0);
    Value b = call.value(1);
    call.match(a.columns() == b.rows(), 0, 1);
    Node product = Matrices.multiply(a.node(), b.node(), a.rows(), a.columns(), b.columns());
    return call.matrix(product, a.rows(), b.columns());
  }

  private static void registerArithmetic(Table table) {
    for (String symbol : new String[] {"/", "%/%"}) {
      table.scalar("int " + symbol + "(int a, int b)", c -> quotient(c.node(0), divisor(c)));
    }
    table.scalar("int %(int a, int b)", c -> remainder(c.node(0), divisor(c)));
    arithmetic(table, "+", Node::plus, "T a, T b", "T a, real b", "real a, T b");
    arithmetic(table, "-", Node::minus, "T a, T b", "T a, real b", "real a, T b");
    arithmetic(table, "*", Node::times, "T a, real b", "real a, T b");
    arithmetic(table, ".*", Node::times, "T a, T b");
    table.scalar("real /(real a, real b)", c -> c.node(0).divide(c.node(1)));
    table.add("T /(T a, real b)" + DENSE, c -> c.like(0, c.node(0).divide(c.node(1))));
    table.scalar("real ^(real a, real b)", c -> Maths.power(c.value(0), c.value(1)));
    table.binary("./", "a", "b", Node::divide);
    table.elementwise("R .^(any a, any b)", c -> Maths.power(c.value(0), c.value(1)));
  }

  private static void registerMatrices(Table table) {
    table.add("real *(row_vector a, vector b)", Operators::multiply);
    table.add("matrix *(vector a, row_vector b)", Operators::multiply);
    table.add("T *(matrix a, T b) for vector/matrix", Operators::multiply);
    table.add("row_vector *(row_vector a, matrix b)", Operators::multiply);
    table.add("T \\(matrix a, T b) for vector/matrix", c -> LinearAlgebra.left(c, Dense::solve));
    table.add(
        "T /(T b, matrix a) for row_vector/matrix",
        c -> LinearAlgebra.right(c, Dense::solveTransposed));
    table.add("row_vector '(vector x)", c -> c.like(0, c.node(0)));
    table.add("vector '(row_vector x)", c -> c.like(0, c.node(0)));
    table.add(
        "matrix '(matrix x)",
        c -> {
          Value x = c.value(0);
          return c.result(
              Matrices.transpose(x.node(), x.rows(), x.columns()), x.columns(), x.rows());
        });
  }

  private static void arithmetic(
      Table table, String symbol, BinaryOperator<Node> operation, String... denseForms) {
    table.scalar(
        "T " + symbol + "(T a, T b) for int/real", c -> operation.apply(c.node(0), c.node(1)));
    for (String form : denseForms) {
      table.add(
          "T " + symbol + "(" + form + ")" + DENSE,
          c -> c.elementwise(() -> operation.apply(c.node(0), c.node(1))));
    }
  }

  private static void comparison(Table table, String symbol, BinaryOperator<Node> operation) {
    table.scalar("int " + symbol + "(real a, real b)", c -> operation.apply(c.node(0), c.node(1)));
  }

  /** Integers have no negative zero. */
  private static Node negate(Value x) {
    return x.type().isIntegral() ? Node.ZERO.minus(x.node()) : x.node().negate();
  }

  private static Node quotient(Node a, Node b) {
    return Maths.trunc(a.divide(b)).plus(0);
  }

  private static Node divisor(Call call) {
    call.subject(1).require(call.node(1).truth(), "other than 0 in integer division", "");
    return call.node(1);
  }
}
