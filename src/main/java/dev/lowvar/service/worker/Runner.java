package dev.lowvar.service.worker;

import dev.lowvar.data.InvalidInput;
import dev.lowvar.model.Datasets;
import dev.lowvar.run.Engine;
import dev.lowvar.run.Outcome;
import dev.lowvar.run.Plan;
import dev.lowvar.service.Settings;
import dev.lowvar.service.dataset.DatasetStore;
import dev.lowvar.service.job.Handover;
import dev.lowvar.service.job.Jobs;
import dev.lowvar.service.storage.Chunks;
import dev.lowvar.service.storage.Kind;
import java.util.concurrent.CancellationException;
import org.springframework.stereotype.Component;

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
    Plan plan;
    try {
      plan = handover.take(claim.id()).orElseGet(() -> compile(claim, turn));
    } catch (CancellationException e) {
      return turn.cancelled() ? new Outcome.Cancelled() : new Outcome.Suspended();
    } catch (InvalidInput e) {
      return new Outcome.Failed(e.faults());
    }
    byte[] checkpoint =
        claim.resumed() ? chunks.get(claim.id(), Kind.CHECKPOINT).orElse(null) : null;
    return checkpoint == null && claim.extension()
        ? engine.extend(plan, chunks.get(claim.id(), Kind.ORIGIN).orElse(null), turn)
        : engine.run(plan, checkpoint, turn);
  }

  private Plan compile(Claim claim, Turn turn) {
    // The job's own share of memory already covers its data.
    Datasets own = datasets.of(claim.owner(), bytes -> {});
    return Plan.of(
        jobs.storedRequest(claim.id()),
        claim.seed(),
        own,
        () -> {
          if (turn.cancelled() || turn.suspended()) {
            throw new CancellationException();
          }
        });
  }

  @Override
  public void close() {
    engine.close();
  }
}
