package dev.lowvar.numeric;

/**
 * Where a matrix-vector product finds its numbers: result[i] is the sum over j of matrix[i, j]
 * vector[j], as one chain of fused multiply-adds. Each entry is a row of {@link #width} numbers,
 * except those of a constant matrix.
 */
public final class Panel {
  public int rows;
  public int columns;
  public int width;
  public int matrix;
  public int rowStride;
  public int columnStride;
  public int vector;
  public int vectorStride;

  public int result;
  public int resultStride;

  /** For a constant matrix: whether the finished chain is added to the result. */
  public boolean add;

  /** For a varying matrix: where each chain starts. The result may lie over it. */
  public int start;

  public int startStride;
}
