package dev.lowvar.service.job;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.springframework.stereotype.Component;

/**
 * Tells threads of this process at once that a job has changed. Other replicas learn of it from the
 * database, so every listener also looks there now and then.
 */
@Component
public final class Signals {
  private final Map<String, List<Runnable>> listeners = new HashMap<>();

  /** Ends the listening. */
  public interface Subscription extends AutoCloseable {
    @Override
    void close();
  }

  /** The listener must not block. */
  public synchronized Subscription listen(String id, Runnable listener) {
    listeners.computeIfAbsent(id, key -> new ArrayList<>()).add(listener);
    return () -> forget(id, listener);
  }

  /** To be called after the change is committed. */
  public synchronized void changed(String id) {
    listeners.getOrDefault(id, List.of()).forEach(Runnable::run);
  }

  private synchronized void forget(String id, Runnable listener) {
    listeners.computeIfPresent(
        id,
        (key, list) -> {
          list.remove(listener);
          return list.isEmpty() ? null : list;
        });
  }
}
