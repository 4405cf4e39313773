package dev.lowvar.service.draws;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lowvar.estimator.Draws;
import dev.lowvar.service.http.Refusal;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Reads what {@link DrawFormat} wrote, one draw at a time. */
public final class DrawReader {
  private final DataInputStream in;
  private final int chains;
  private final int length;
  private final List<String> names = new ArrayList<>();
  private final byte[] bytes;
  private final DoubleBuffer row;

  DrawReader(InputStream source) throws IOException {
    in = new DataInputStream(source);
    chains = in.readInt();
    length = in.readInt();
    int width = in.readInt();
    for (int k = 0; k < width; k++) {
      names.add(new String(in.readNBytes(in.readInt()), UTF_8));
    }
    bytes = new byte[width * Double.BYTES];
    row = DrawFormat.doubles(bytes);
  }

  public int chains() {
    return chains;
  }

  /** The number of draws in each chain. */
  public int length() {
    return length;
  }

  /** In the order of the result's quantities. */
  public List<String> names() {
    return Collections.unmodifiableList(names);
  }

  /** Moves to the next draw; there are {@code chains() * length()}, chain after chain. */
  public void next() {
    try {
      in.readFully(bytes);
    } catch (IOException e) {
      throw Refusal.unknown("job");
    }
  }

  /** Quantity k in the current draw. */
  public double value(int k) {
    return row.get(k);
  }

  /** Reads these quantities, in this order, keeping at most so many evenly spaced draws a chain. */
  public Draws read(int[] quantities, int mostPerChain) {
    int kept = Math.min(length, mostPerChain);
    double[][] values = new double[quantities.length][chains * kept];
    for (int chain = 0; chain < chains; chain++) {
      int taken = 0;
      for (int i = 0; i < length; i++) {
        next();
        if (taken < kept && i == (long) taken * length / kept) {
          for (int k = 0; k < quantities.length; k++) {
            values[k][chain * kept + taken] = value(quantities[k]);
          }
          taken++;
        }
      }
    }
    return new Draws(values, chains, kept);
  }
}
