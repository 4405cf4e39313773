package dev.lowvar.bench;

import dev.lowvar.data.Dataset;
import dev.lowvar.data.file.DatasetReader;
import dev.lowvar.data.file.ReadOptions;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;

/**
 * Shows that reading a CSV file takes time and memory in proportion to its size. The yardstick is
 * one pass of the bare parser, which converts and keeps nothing.
 */
public final class Upload {
  private static final int COLUMNS = 20;

  private Upload() {}

  public static void main(String[] args) throws IOException {
    measure(50_000);
    System.out.println("     rows  file MB  CPU s  ns a cell  x bare parse  heap bytes a cell");
    for (int rows : new int[] {125_000, 250_000, 500_000, 1_000_000}) {
      System.out.println(measure(rows));
    }
    System.out.println("Heap limit: " + (Runtime.getRuntime().maxMemory() >> 20) + " MB");
  }

  private static String measure(int rows) throws IOException {
    Path file = Files.createTempFile("upload", ".csv");
    try {
      write(file, rows);
      long start = cpu();
      try (CSVParser parser = CSVFormat.DEFAULT.parse(Files.newBufferedReader(file))) {
        parser.forEach(row -> {});
      }
      long bare = cpu() - start;
      long before = heap();
      start = cpu();
      Dataset dataset;
      try (InputStream in = Files.newInputStream(file)) {
        dataset = DatasetReader.read(in, "text/csv", ReadOptions.DETECT, Long.MAX_VALUE);
      }
      double time = (double) (cpu() - start);
      long held = heap() - before;
      double cells = (double) dataset.rows() * dataset.columns().size();
      return "%9d %8.0f %6.1f %10.0f %13.1f %18.1f"
          .formatted(
              rows, Files.size(file) / 1e6, time / 1e9, time / cells, time / bare, held / cells);
    } finally {
      Files.delete(file);
    }
  }

  /** One column of words, one of counts, and the rest with four decimals. */
  private static void write(Path file, int rows) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("group,count");
      for (int j = 2; j < COLUMNS; j++) {
        out.write(",x" + j);
      }
      for (int i = 0; i < rows; i++) {
        out.write("\nsite" + random.nextInt(12) + "," + random.nextInt(100));
        for (int j = 2; j < COLUMNS; j++) {
          out.write("," + random.nextInt(-9, 10) + "." + random.nextInt(1000, 10_000));
        }
      }
    }
  }

  private static long cpu() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
  }

  private static long heap() {
    // The serial collector leaves some garbage in place, but for every fourth collection.
    for (int i = 0; i < 4; i++) {
      ManagementFactory.getMemoryMXBean().gc();
    }
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
