package dev.lowvar.data;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * Doubles, bit for bit, in few bytes. People's numbers have few decimals, so each block is stored
 * as integers of 1, 2 or 4 bytes over a power of ten where that is exact, and as doubles otherwise.
 */
final class PackedNumbers {
  private static final int BLOCK = 4096;
  private static final double[] TENS = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9};

  private PackedNumbers() {}

  /** The count; then for each block its width in bytes, its decimals and its values. */
  static void write(DataOutputStream out, double[] values) throws IOException {
    out.writeInt(values.length);
    for (int from = 0; from < values.length; from += BLOCK) {
      int to = Math.min(values.length, from + BLOCK);
      int decimals = 0;
      int width = width(values, from, to, 1);
      while (width == Double.BYTES && decimals < TENS.length - 1) {
        width = width(values, from, to, TENS[++decimals]);
      }
      ByteBuffer block = ByteBuffer.allocate(2 + width * (to - from));
      block.put((byte) width).put((byte) decimals);
      for (int i = from; i < to; i++) {
        int scaled = (int) Math.rint(values[i] * TENS[decimals]);
        switch (width) {
          case 1 -> block.put((byte) scaled);
          case 2 -> block.putShort((short) scaled);
          case 4 -> block.putInt(scaled);
          default -> block.putDouble(values[i]);
        }
      }
      out.write(block.array());
    }
  }

  static double[] read(DataInputStream in) throws IOException {
    double[] values = new double[in.readInt()];
    for (int from = 0; from < values.length; from += BLOCK) {
      int to = Math.min(values.length, from + BLOCK);
      int width = in.readUnsignedByte();
      double scale = TENS[in.readUnsignedByte()];
      byte[] bytes = new byte[width * (to - from)];
      in.readFully(bytes);
      ByteBuffer block = ByteBuffer.wrap(bytes);
      for (int i = from; i < to; i++) {
        values[i] =
            switch (width) {
              case 1 -> block.get() / scale;
              case 2 -> block.getShort() / scale;
              case 4 -> block.getInt() / scale;
              default -> block.getDouble();
            };
      }
    }
    return values;
  }

  /** The bytes that each value needs at this scale; 8 if any would not come back the same. */
  private static int width(double[] values, int from, int to, double scale) {
    int width = 1;
    for (int i = from; i < to; i++) {
      int scaled = (int) Math.rint(values[i] * scale);
      if (Double.compare(scaled / scale, values[i]) != 0) {
        return Double.BYTES;
      }
      width = Math.max(width, scaled == (byte) scaled ? 1 : scaled == (short) scaled ? 2 : 4);
    }
    return width;
  }
}
