package dev.lowvar.service.draws;

import dev.lowvar.service.job.Job;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Draws as CmdStan writes them: a zip of one file for each chain. */
final class StanCsv {
  private static final Pattern INDICES = Pattern.compile("\\[(\\d{1,9}(?:,\\d{1,9})*)]$");

  /**
   * The draws carry no log density or NUTS statistics, so they take the form of Stan's one sampler
   * that has none, which writes zeros in the first two columns.
   */
  private static final String PREAMBLE =
      """
      # stan_version_major = 2
      # stan_version_minor = 36
      # stan_version_patch = 0
      # model = lowvar_model
      # method = sample (Default)
      #   sample
      #     num_samples = %s
      #     num_warmup = 0
      #     save_warmup = 0
      #     thin = 1
      #     adapt
      #       engaged = 0
      #     algorithm = fixed_param
      #     num_chains = 1
      # id = %s
      # init = 2
      # random
      #   seed = %s
      # output
      #   file = %s
      #   refresh = 100
      """;

  @SuppressWarnings("InlineFormatString") // Beside the preamble, it shows the file's shape.
  private static final String TIMES =
      """
      #\s
      #  Elapsed Time: 0 seconds (Warm-up)
      #                %1$.3f seconds (Sampling)
      #                %1$.3f seconds (Total)
      #\s
      """;

  private StanCsv() {}

  static void write(Job job, DrawReader draws, int[] selected, OutputStream sink)
      throws IOException {
    int[] columns = firstIndexFastest(draws.names(), selected);
    String header =
        Arrays.stream(columns)
            .mapToObj(k -> "," + Tables.heading(dotted(draws.names().get(k))))
            .collect(Collectors.joining("", "lp__,accept_stat__", "\n"));
    Instant end = Objects.requireNonNullElse(job.finishedAt(), job.createdAt());
    double seconds =
        Duration.between(Objects.requireNonNullElse(job.startedAt(), end), end).toMillis() / 1000.0;
    ZipOutputStream zip = new ZipOutputStream(sink);
    zip.setLevel(Deflater.BEST_SPEED);
    Writer out = Tables.writer(zip);
    for (int chain = 1; chain <= draws.chains(); chain++) {
      ZipEntry entry = new ZipEntry("chain-" + chain + ".csv");
      entry.setTime(end.toEpochMilli());
      zip.putNextEntry(entry);
      out.write(PREAMBLE.formatted(draws.length(), chain, job.seed(), entry.getName()));
      out.write(header);
      for (int draw = 0; draw < draws.length(); draw++) {
        out.write("0,0");
        Tables.endRow(draws, columns, out);
      }
      out.write(String.format(Locale.ROOT, TIMES, seconds));
      out.flush();
    }
    zip.close();
  }

  private static int[] firstIndexFastest(List<String> names, int[] selected) {
    @SuppressWarnings("ArrayRecordComponent") // Compared only by Arrays.compare.
    record Element(int column, int[] lastIndexFirst) {}
    Map<String, List<Element>> variables = new LinkedHashMap<>();
    for (int k : selected) {
      variables
          .computeIfAbsent(Selection.variable(names.get(k)), name -> new ArrayList<>())
          .add(new Element(k, reversedIndices(names.get(k))));
    }
    return variables.values().stream()
        .flatMap(
            elements ->
                elements.stream()
                    .sorted(Comparator.comparing(Element::lastIndexFirst, Arrays::compare)))
        .mapToInt(Element::column)
        .toArray();
  }

  private static int[] reversedIndices(String name) {
    Matcher found = INDICES.matcher(name);
    String[] indices = found.find() ? found.group(1).split(",", -1) : new String[0];
    return IntStream.range(0, indices.length)
        .map(i -> Integer.parseInt(indices[indices.length - 1 - i]))
        .toArray();
  }

  private static String dotted(String name) {
    return INDICES.matcher(name).replaceFirst(found -> "." + found.group(1).replace(',', '.'));
  }
}
