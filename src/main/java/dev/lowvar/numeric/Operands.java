package dev.lowvar.numeric;

/**
 * Where an elementwise loop finds its numbers, all in one array. Entry i of operand a is at {@code
 * a + (i & aMask)}: a mask of -1 reads straight on, and one of width - 1 repeats a row. The result
 * may lie exactly over an operand that is read straight on.
 */
public final class Operands {
  public int result;
  public int length;
  public int a;
  public int b;
  public int c;
  public int aMask = -1;
  public int bMask = -1;
  public int cMask = -1;
}
