package dev.lowvar.service.job;

import dev.lowvar.run.Plan;
import java.lang.ref.SoftReference;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Gives this process's worker the plan that was compiled at submission, and wakes it. */
@Component
public final class Handover {
  /** Plans of jobs that other replicas run are never taken, so the oldest are dropped. */
  private static final int KEPT = 64;

  private final Map<String, SoftReference<Plan>> plans = new LinkedHashMap<>();
  private volatile @Nullable Runnable worker;

  public void attach(Runnable wake) {
    worker = wake;
  }

  public synchronized Optional<Plan> take(String id) {
    return Optional.ofNullable(plans.remove(id)).map(SoftReference::get);
  }

  synchronized void offer(String id, Plan plan) {
    if (worker != null) {
      plans.put(id, new SoftReference<>(plan));
      if (plans.size() > KEPT) {
        plans.remove(plans.keySet().iterator().next());
      }
    }
  }

  void wake() {
    Runnable wake = worker;
    if (wake != null) {
      wake.run();
    }
  }
}
