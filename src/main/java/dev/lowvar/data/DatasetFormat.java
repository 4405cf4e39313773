package dev.lowvar.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;

/**
 * The stored form of a {@link Dataset}. Every later release must read every version, so a change of
 * layout takes a new version number.
 *
 * <p>Version 1, big-endian: "LVDS", the version, the notes, the rows' file lines, the columns, and
 * a CRC-32 of all before it. A column is its name, shape, levels, gaps and {@link PackedNumbers}.
 * Every list starts with its length.
 */
public final class DatasetFormat {
  private static final int MAGIC = 0x4c564453;
  private static final int VERSION = 1;

  private DatasetFormat() {}

  /** Streams the dataset out; {@code sink} is flushed and left open. */
  public static void write(Dataset dataset, OutputStream sink) throws IOException {
    CRC32 checksum = new CRC32();
    DataOutputStream out =
        new DataOutputStream(new CheckedOutputStream(new BufferedOutputStream(sink), checksum));
    out.writeInt(MAGIC);
    out.writeInt(VERSION);
    writeTexts(out, dataset.notes());
    writeInts(out, dataset.columns().stream().findFirst().map(Column::lines).orElse(new int[0]));
    out.writeInt(dataset.columns().size());
    for (Column column : dataset.columns()) {
      writeBytes(out, column.name().getBytes(UTF_8));
      writeInts(out, column.shape());
      writeTexts(out, column.levels());
      writeBytes(out, column.gaps().toByteArray());
      PackedNumbers.write(out, column.values());
    }
    out.writeInt((int) checksum.getValue());
    out.flush();
  }

  public static Dataset read(InputStream source) throws IOException {
    CRC32 checksum = new CRC32();
    DataInputStream in =
        new DataInputStream(new CheckedInputStream(new BufferedInputStream(source), checksum));
    if (in.readInt() != MAGIC) {
      throw new IOException("This is not a stored dataset.");
    }
    int version = in.readInt();
    if (version != VERSION) {
      throw new IOException("The dataset has format " + version + ", from a later release.");
    }
    List<String> notes = readTexts(in);
    int[] lines = readInts(in);
    List<Column> columns = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      String name = new String(readBytes(in), UTF_8);
      int[] shape = readInts(in);
      List<String> levels = readTexts(in);
      BitSet gaps = BitSet.valueOf(readBytes(in));
      columns.add(new Column(name, shape, PackedNumbers.read(in), levels, gaps, lines));
    }
    int expected = (int) checksum.getValue();
    if (in.readInt() != expected) {
      throw new IOException("The stored dataset is damaged: its checksum does not match.");
    }
    return new Dataset(columns, notes);
  }

  private static void writeTexts(DataOutputStream out, List<String> texts) throws IOException {
    out.writeInt(texts.size());
    for (String text : texts) {
      writeBytes(out, text.getBytes(UTF_8));
    }
  }

  private static List<String> readTexts(DataInputStream in) throws IOException {
    List<String> texts = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      texts.add(new String(readBytes(in), UTF_8));
    }
    return texts;
  }

  /** As differences, since line numbers rise by one. */
  private static void writeInts(DataOutputStream out, int[] ints) throws IOException {
    double[] steps = new double[ints.length];
    for (int i = 0; i < ints.length; i++) {
      steps[i] = ints[i] - (i == 0 ? 0 : ints[i - 1]);
    }
    PackedNumbers.write(out, steps);
  }

  private static int[] readInts(DataInputStream in) throws IOException {
    double[] steps = PackedNumbers.read(in);
    int[] ints = new int[steps.length];
    for (int i = 0; i < ints.length; i++) {
      ints[i] = (int) steps[i] + (i == 0 ? 0 : ints[i - 1]);
    }
    return ints;
  }

  private static void writeBytes(DataOutputStream out, byte[] bytes) throws IOException {
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  private static byte[] readBytes(DataInputStream in) throws IOException {
    return in.readNBytes(in.readInt());
  }
}
