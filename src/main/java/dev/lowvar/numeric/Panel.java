package dev.lowvar.numeric;

/**
 * Where a matrix-vector product finds its numbers: result[i] = start[i] + the sum over p of
 * matrix[i, p] vector[p], as one chain of fused multiply-adds. Each entry is a row of {@link
 * #width} numbers, except those of a constant matrix. The result may lie over the start.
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
  public int start;
  public int startStride;
  public int result;
  public int resultStride;
}
