package dev.lowvar.run;

import dev.lowvar.data.InvalidInput;
import dev.lowvar.proposal.Search;
import dev.lowvar.proposal.Start;
import dev.lowvar.sampler.Sampler;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Drives a sampler slice by slice until a rule or the host stops it. The clock decides only when to
 * report and when to give up, never what is computed, so a resumed run ends like an undisturbed
 * one.
 */
final class Run {
  private final Plan plan;
  private final State state;
  private final Sampler sampler;
  private final Host host;
  private final Watch watch;
  private final Crew crew;
  private final Stopping stopping;
  private final Edges edges;
  private final Analysis analysis;
  private final Periodic partials;
  private final Periodic checkpoints;
  private long cpuMark = Crew.threadNanos();
  private double warmUpDone;

  /** The latest there is, and whether the sampler has not moved since. */
  private @Nullable Snapshot snapshot;

  private boolean fresh;

  Run(Plan plan, State state, Host host, Executor helpers, int helperCount) {
    this.plan = plan;
    this.state = state;
    this.host = host;
    sampler = state.sampler;
    watch = new Watch(host, plan.seconds(), state.wallNanos);
    crew = new Crew(plan.target(), state, watch, helpers, helperCount);
    edges = new Edges(plan.target(), crew.uncounted());
    stopping = new Stopping(plan, state);
    analysis = new Analysis(crew);
    partials = new Periodic(0.3, Math.max(1, secondsWorth(Analysis.SECONDS_PER_VALUE)));
    checkpoints = new Periodic(Math.max(2, secondsWorth(Checkpoints.SECONDS_PER_VALUE)), 5);
  }

  Outcome toEnd() {
    try {
      while (watch.reason() == Watch.Reason.NONE) {
        Optional<String> rule = slice();
        if (rule.isPresent()) {
          return finish(rule.get());
        }
        report();
      }
      if (watch.reason() == Watch.Reason.SUSPEND) {
        host.checkpoint(checkpoint());
      } else if (state.warm && sampler.hasSummary()) {
        snapshot(this::headlines);
      }
      return cutShort(true);
    } catch (Watch.BrokenOff e) {
      return cutShort(false);
    } catch (InvalidInput e) {
      return new Outcome.Failed(e.faults());
    }
  }

  /** Does a slice of work, and names the rule if one ends the run. */
  private Optional<String> slice() {
    if (!state.warm) {
      warmUp();
      return Optional.empty();
    }
    if (sampler.iterations() >= state.place) {
      Optional<String> spent = stopping.planStretch();
      if (spent.isPresent()) {
        return spent;
      }
    }
    fresh = false;
    sampler.advance(crew, state.place);
    if (sampler.startedOver()) {
      startOver();
      return Optional.empty();
    }
    if (sampler.iterations() < state.place) {
      return stopping.overspent() ? Optional.of("evaluations") : Optional.empty();
    }
    Headlines headlines = headlines();
    double precision = headlines.precision();
    state.history.add(
        new Result.Check(state.earlierEvaluations + state.evaluations.get(), precision));
    return stopping.checkIsDue()
        ? stopping.check(precision, () -> snapshot(() -> headlines))
        : Optional.empty();
  }

  private void startOver() {
    state.warm = false;
    state.place = 0;
    state.expectedIterations = 0;
    state.lastLook = 0;
    state.earlierIterations = 0;
    if (snapshot != null) {
      snapshot.withdraw();
      host.partial(result(snapshot, null));
    }
  }

  private void warmUp() {
    if (state.start == null && plan.target().dimension() > 0) {
      Start start =
          Search.run(
              crew,
              plan.init,
              plan.setup.replicates(),
              plan.setup.rng("search", 0),
              plan.setup.warmUpBudget() / 2);
      Edges.feel(plan.target(), start, crew.evaluator());
      state.start = start;
      state.rejections.measureFrom(start.fit());
      sampler.start(crew, start);
    } else {
      warmUpDone = sampler.warmUp(crew);
      state.warm = warmUpDone >= 1;
    }
    state.warmUpEvaluations = state.evaluations.get();
  }

  private void report() {
    host.progress(progress());
    if (state.warm && sampler.hasSummary()) {
      partials.ifDue(() -> host.partial(result(snapshot(this::headlines), null)));
    }
    checkpoints.ifDue(() -> host.checkpoint(checkpoint()));
  }

  private Progress progress() {
    long evaluations = state.evaluations.get();
    if (!state.warm) {
      return new Progress("warmup", warmUpDone, evaluations, null);
    }
    Double precision =
        state.history.isEmpty() ? null : state.history.get(state.history.size() - 1).precision();
    double fraction =
        Math.max(stopping.fraction(), (double) watch.elapsed() / 1e9 / plan.seconds());
    return new Progress("sampling", Math.min(1, fraction), evaluations, precision);
  }

  private Outcome finish(String rule) {
    if (plan.target().evidenceObstacle().isEmpty()) {
      long before = state.evaluations.get();
      sampler.finish(crew);
      fresh &= state.evaluations.get() == before;
    }
    return finished(snapshot(this::headlines), rule, true);
  }

  private Outcome cutShort(boolean stateIsWhole) {
    Watch.Reason reason = watch.reason();
    if (reason == Watch.Reason.SUSPEND) {
      return new Outcome.Suspended();
    }
    if (snapshot != null) {
      return finished(snapshot, reason == Watch.Reason.CANCEL ? "cancel" : "seconds", stateIsWhole);
    }
    return reason == Watch.Reason.CANCEL
        ? new Outcome.Cancelled()
        : new Outcome.Failed(
            new InvalidInput(
                    "/stop/seconds",
                    "The time ran out before warm-up had ended, so there is nothing to report. Allow more seconds, or shorten sampler.warmup.")
                .faults());
  }

  private Outcome finished(Snapshot last, String rule, boolean stateIsWhole) {
    Result result = result(last, rule);
    boolean brief =
        result.cost().wallSeconds() <= Math.max(1, secondsWorth(Checkpoints.SECONDS_PER_VALUE));
    return new Outcome.Finished(
        result,
        last.draws(),
        stateIsWhole && host.keepsFinalCheckpoint(result, brief) ? checkpoint() : null);
  }

  private Headlines headlines() {
    return new Headlines(sampler.summary(), plan, beyondEdge());
  }

  private Optional<double[]> beyondEdge() {
    Start start = state.start;
    return start == null
        ? Optional.empty()
        : edges.first(state.rejections.nearest(), start.points().get(0));
  }

  private Snapshot snapshot(Supplier<Headlines> source) {
    if (!fresh || snapshot == null) {
      Headlines headlines = source.get();
      snapshot = new Snapshot(plan, state, headlines, analysis.of(headlines.summary.draws()));
      fresh = true;
    }
    return snapshot;
  }

  private Result result(Snapshot of, @Nullable String rule) {
    countTime();
    return of.result(state, rule);
  }

  /** The least work beside which a chore on the draws is cheap. */
  private double secondsWorth(double secondsPerValue) {
    return Periodic.WORK_PER_CHORE * secondsPerValue * (double) plan.tracedValues();
  }

  private byte[] checkpoint() {
    countTime();
    return Checkpoints.write(state);
  }

  private void countTime() {
    long now = Crew.threadNanos();
    state.cpuNanos.addAndGet(now - cpuMark);
    cpuMark = now;
    state.wallNanos = watch.elapsed();
  }
}
