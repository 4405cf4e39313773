package dev.lowvar.service.draws;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lowvar.estimator.Draws;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.List;

/**
 * Stored draws: the numbers of chains, of draws in each and of quantities; each quantity's name;
 * then one row of little-endian doubles for each draw, chain after chain.
 */
public final class DrawFormat {
  private static final int BLOCK_VALUES = 4096;

  private DrawFormat() {}

  public static void write(List<String> names, Draws draws, OutputStream sink) throws IOException {
    DataOutputStream out = new DataOutputStream(sink);
    int width = names.size();
    out.writeInt(draws.chains());
    out.writeInt(draws.length());
    out.writeInt(width);
    for (String name : names) {
      byte[] text = name.getBytes(UTF_8);
      out.writeInt(text.length);
      out.write(text);
    }
    int rows = draws.chains() * draws.length();
    int blockRows = Math.max(1, BLOCK_VALUES / Math.max(1, width));
    double[] block = new double[blockRows * width];
    byte[] bytes = new byte[block.length * Double.BYTES];
    for (int first = 0; first < rows; first += blockRows) {
      int count = Math.min(blockRows, rows - first);
      for (int k = 0; k < width; k++) {
        spread(draws.of(k), first, count, block, k, width);
      }
      doubles(bytes).put(0, block);
      out.write(bytes, 0, count * width * Double.BYTES);
    }
  }

  static DoubleBuffer doubles(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
  }

  private static void spread(
      double[] column, int first, int count, double[] block, int k, int width) {
    for (int i = 0; i < count; i++) {
      block[i * width + k] = column[first + i];
    }
  }
}
