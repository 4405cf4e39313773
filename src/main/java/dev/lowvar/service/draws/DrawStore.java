package dev.lowvar.service.draws;

import dev.lowvar.service.job.Job;
import dev.lowvar.service.storage.Chunks;
import dev.lowvar.service.storage.Kind;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import org.springframework.stereotype.Component;

/** Opens a job's draws. */
@Component
public final class DrawStore {
  private final Chunks chunks;

  DrawStore(Chunks chunks) {
    this.chunks = chunks;
  }

  /** Empty unless the job has ended with draws. The reader holds nothing that needs closing. */
  public Optional<DrawReader> open(Job job) throws IOException {
    Optional<InputStream> stored = chunks.open(job.id(), Kind.DRAWS);
    return stored.isPresent() ? Optional.of(new DrawReader(stored.get())) : Optional.empty();
  }
}
