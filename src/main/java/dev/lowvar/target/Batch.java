package dev.lowvar.target;

/**
 * Points and what an {@link Evaluator} computed at them. The point index is innermost, so that a
 * row fills vector lanes: {@code position[j][p]} is coordinate j of point p.
 */
public final class Batch {
  /** The number of points at which evaluators run best. Any other number works too. */
  public static final int PREFERRED_SIZE = 64;

  /** Input: unconstrained coordinates. */
  public final double[][] position;

  /** Input: seeds each point's random quantities, so that they do not depend on its lane. */
  public final long[] seed;

  /** With the Jacobian and all constants. Negative infinity or NaN marks a rejected point. */
  public final double[] logDensity;

  /** Undefined at a rejected point. */
  public final double[][] gradient;

  /** Row k holds quantity k. Undefined at a rejected point. */
  public final double[][] quantities;

  /** How many leading points are in use; at first, all. */
  public int size;

  public Batch(int dimension, int quantityCount, int capacity) {
    position = new double[dimension][capacity];
    gradient = new double[dimension][capacity];
    quantities = new double[quantityCount][capacity];
    logDensity = new double[capacity];
    seed = new long[capacity];
    size = capacity;
  }

  public int capacity() {
    return logDensity.length;
  }

  public void setPoint(int p, double[] point) {
    for (int j = 0; j < position.length; j++) {
      position[j][p] = point[j];
    }
  }

  public double[] point(int p) {
    return column(position, p);
  }

  public double[] gradientAt(int p) {
    return column(gradient, p);
  }

  /** A copy of point p's entries in a table laid out like {@link #position}. */
  public static double[] column(double[][] rows, int p) {
    double[] column = new double[rows.length];
    for (int j = 0; j < rows.length; j++) {
      column[j] = rows[j][p];
    }
    return column;
  }
}
