package dev.lowvar.run;

import dev.lowvar.proposal.Start;
import dev.lowvar.sampler.Sampler;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** All that a run carries from one slice to the next, and so all that a checkpoint holds. */
final class State implements Serializable {
  final Sampler sampler;
  final Rejections rejections = new Rejections();
  final List<Result.Check> history = new ArrayList<>();
  final AtomicLong evaluations = new AtomicLong();
  final AtomicLong cpuNanos = new AtomicLong();

  /** Null before the search, and for a model without parameters. */
  @Nullable Start start;

  boolean warm;
  long warmUpEvaluations;
  long wallNanos;

  /** The iterations that the precision seemed to need when it was last checked; 0 before that. */
  double expectedIterations;

  /** The iterations at which the run was last asked whether it is hopeless; 0 before that. */
  long lastLook;

  /** Where the stretch of sampling under way ends. */
  long place;

  /** What an extended run inherited, and its stop rules do not count. */
  long earlierIterations;

  long earlierEvaluations;

  State(Sampler sampler) {
    this.sampler = sampler;
  }

  /** Makes this the first state of a new job that goes on from it. */
  void beginExtension() {
    sampler.beginExtension();
    earlierIterations = sampler.iterations();
    earlierEvaluations += evaluations.getAndSet(0);
    warmUpEvaluations = 0;
    cpuNanos.set(0);
    wallNanos = 0;
    expectedIterations = 0;
    lastLook = 0;
    place = 0;
  }
}
