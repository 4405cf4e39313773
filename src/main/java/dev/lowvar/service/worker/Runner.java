package dev.lowvar.service.worker;

import dev.lowvar.data.InvalidInput;
import dev.lowvar.data.Json;
import dev.lowvar.model.Datasets;
import dev.lowvar.run.Engine;
import dev.lowvar.run.Host;
import dev.lowvar.run.Outcome;
import dev.lowvar.run.Plan;
import dev.lowvar.service.Settings;
import dev.lowvar.service.dataset.DatasetStore;
import dev.lowvar.service.job.Handover;
import dev.lowvar.service.job.Jobs;
import dev.lowvar.service.storage.Chunks;
import dev.lowvar.service.storage.Kind;
import java.io.ByteArrayInputStream;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.springframework.stereotype.Component;
import tools.jackson.databind.node.ObjectNode;

/** Puts a claimed job into the engine: new, resumed, or going on from its parent. */
@Component
final class Runner implements AutoCloseable {
  private final Engine engine;
  private final Handover handover;
  private final Jobs jobs;
  private final DatasetStore datasets;
  private final Chunks chunks;

  Runner(Handover handover, Jobs jobs, DatasetStore datasets, Chunks chunks, Settings settings) {
    this.handover = handover;
    this.jobs = jobs;
    this.datasets = datasets;
    this.chunks = chunks;
    engine = new Engine(settings.threads());
  }

  Outcome run(Claim claim, Turn turn) {
    try {
      Plan plan = handover.take(claim.id()).orElseGet(() -> compile(claim, turn));
      byte[] checkpoint =
          claim.resumed() ? chunks.get(claim.id(), Kind.CHECKPOINT).orElse(null) : null;
      return checkpoint == null && claim.extension()
          ? engine.extend(plan, origin(claim, plan, turn).orElse(null), turn)
          : engine.run(plan, checkpoint, turn);
    } catch (CancellationException e) {
      return turn.cancelled() ? new Outcome.Cancelled() : new Outcome.Suspended();
    } catch (InvalidInput e) {
      return new Outcome.Failed(e.faults());
    }
  }

  private Plan compile(Claim claim, Turn turn) {
    // The job's own share of memory already covers its data.
    Datasets own = datasets.of(claim.owner(), bytes -> {});
    return Plan.of(jobs.storedRequest(claim.id()), claim.seed(), own, () -> stopIfAsked(turn));
  }

  /** The state in which the parent ended: as stored, or by running it again from its seed. */
  private Optional<byte[]> origin(Claim claim, Plan plan, Turn turn) {
    return chunks
        .get(claim.id(), Kind.ORIGIN)
        .or(
            () ->
                chunks
                    .get(claim.id(), Kind.ORIGIN_REQUEST)
                    .map(
                        text -> {
                          ObjectNode request =
                              (ObjectNode) Json.parse(new ByteArrayInputStream(text));
                          // The parent did not reach its time limit, so neither may its repeat.
                          if (request.get("stop") instanceof ObjectNode stop) {
                            stop.remove("seconds");
                          }
                          Outcome outcome =
                              engine.run(
                                  Plan.of(request, claim.seed(), plan.target()),
                                  null,
                                  new Host() {
                                    @Override
                                    public boolean suspended() {
                                      return turn.cancelled() || turn.suspended();
                                    }
                                  });
                          stopIfAsked(turn);
                          return outcome instanceof Outcome.Finished finished
                              ? finished.checkpoint()
                              : null;
                        }));
  }

  private static void stopIfAsked(Turn turn) {
    if (turn.cancelled() || turn.suspended()) {
      throw new CancellationException();
    }
  }

  @Override
  public void close() {
    engine.close();
  }
}
