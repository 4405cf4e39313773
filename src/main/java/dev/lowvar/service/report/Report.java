package dev.lowvar.service.report;

import dev.lowvar.estimator.Draws;
import dev.lowvar.model.BuiltIn;
import dev.lowvar.model.BuiltIns;
import dev.lowvar.run.Result;
import dev.lowvar.service.draws.DrawReader;
import dev.lowvar.service.job.Job;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/**
 * All that a report shows, in a size that is bounded whatever the job's.
 *
 * @param result with at most {@link #MOST_QUANTITIES} of its quantities
 * @param quantityCount how many quantities the whole result has
 * @param glossary what a built-in's quantities mean
 * @param marginals one for each of the result's quantities, or none when there are no draws
 */
record Report(
    Job job,
    Result result,
    int quantityCount,
    List<BuiltIn.Output> glossary,
    ShownRequest request,
    int chains,
    List<Marginal> marginals) {
  static final int MOST_QUANTITIES = 2_000;

  /** Draws that are read to estimate densities: of one quantity, and of all. */
  private static final int READ_EACH = 20_000;

  private static final int READ_IN_ALL = 2_000_000;

  /** Draws that the file holds for traces and pair plots: of one quantity, and of all. */
  private static final int PLOTTED_EACH = 2_000;

  private static final int PLOTTED_IN_ALL = 400_000;

  /** What is left of a quantity's draws. Each part is null when the draws cannot give it. */
  record Marginal(@Nullable Density density, @Nullable PackedDraws draws) {}

  static Report of(Job job, Result result, ObjectNode request, @Nullable DrawReader reader) {
    int[] chosen = Shortlist.of(result.quantities(), MOST_QUANTITIES);
    List<Result.Quantity> quantities =
        Arrays.stream(chosen).mapToObj(result.quantities()::get).toList();
    return new Report(
        job,
        with(result, quantities),
        result.quantities().size(),
        BuiltIns.all().stream()
            .filter(model -> model.name().equals(job.model()))
            .flatMap(model -> model.quantities().stream())
            .toList(),
        ShownRequest.of(request),
        reader == null ? 0 : reader.chains(),
        reader == null || chosen.length == 0 ? List.of() : marginals(reader, chosen, quantities));
  }

  private static List<Marginal> marginals(
      DrawReader reader, int[] chosen, List<Result.Quantity> quantities) {
    int chains = reader.chains();
    Draws read = reader.read(chosen, perChain(READ_EACH, READ_IN_ALL / chosen.length, chains));
    Draws plotted = read.thinnedTo(perChain(PLOTTED_EACH, PLOTTED_IN_ALL / chosen.length, chains));
    return IntStream.range(0, chosen.length)
        .mapToObj(
            k ->
                new Marginal(
                    Density.of(read.of(k), quantities.get(k).essBulk()),
                    PackedDraws.of(plotted.of(k))))
        .toList();
  }

  private static int perChain(int most, int share, int chains) {
    return Math.max(1, Math.min(most, share) / Math.max(1, chains));
  }

  private static Result with(Result result, List<Result.Quantity> quantities) {
    return new Result(
        result.verdict(),
        result.warnings(),
        result.stoppedBy(),
        result.partial(),
        result.method(),
        quantities,
        result.logEvidence(),
        result.diagnostics(),
        result.notes(),
        result.log(),
        result.history(),
        result.cost());
  }
}
