package dev.lowvar.service.worker;

import dev.lowvar.run.Host;
import dev.lowvar.run.Progress;
import dev.lowvar.run.Result;
import dev.lowvar.service.job.Jobs;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.dao.DataAccessException;
import org.springframework.transaction.TransactionException;

/** The engine's host for one turn of a job. A database outage costs it only its reports. */
final class Turn implements Host {
  private static final Logger LOG = LoggerFactory.getLogger(Turn.class);

  private final Claim claim;
  private final Claims claims;
  private final Fairness fairness;
  private final BooleanSupplier closing;
  private final long start = System.nanoTime();
  private final AtomicReference<@Nullable Progress> unreported = new AtomicReference<>();
  private volatile Claims.Standing standing = Claims.Standing.HELD;
  private volatile boolean givingWay;
  private volatile boolean saved;

  Turn(Claim claim, Claims claims, Fairness fairness, BooleanSupplier closing) {
    this.claim = claim;
    this.claims = claims;
    this.fairness = fairness;
    this.closing = closing;
  }

  @Override
  public boolean cancelled() {
    return standing == Claims.Standing.CANCELLING;
  }

  @Override
  public boolean suspended() {
    return !cancelled()
        && (givingWay || standing == Claims.Standing.LOST || closing.getAsBoolean());
  }

  @Override
  public void progress(Progress progress) {
    unreported.set(progress);
  }

  @Override
  public void partial(Result result) {
    write(() -> claims.partial(claim, result));
  }

  @Override
  public void checkpoint(byte[] checkpoint) {
    saved |= write(() -> claims.checkpoint(claim, checkpoint));
  }

  /** Few jobs are ever extended, and a brief one can be run again then. */
  @Override
  public boolean keepsFinalCheckpoint(Result result, boolean brief) {
    return claim.extension() || !brief || !Jobs.isFixedBySeed(result);
  }

  /** Whether it gave way with nothing to show for its turn. */
  boolean stalled() {
    return givingWay && !saved;
  }

  /** Learns whether to go on, and reports progress. Called on a timer, so short jobs never pay. */
  void look() {
    write(
        () -> {
          standing = claims.standing(claim);
          givingWay =
              givingWay
                  || fairness.shouldGiveWay(
                      claim, TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start));
          Progress progress = unreported.getAndSet(null);
          return progress == null || claims.progress(claim, progress);
        });
  }

  private boolean write(BooleanSupplier write) {
    try {
      if (write.getAsBoolean()) {
        return true;
      }
      standing = Claims.Standing.LOST;
    } catch (DataAccessException | TransactionException e) {
      LOG.debug("Job {} goes on without the database.", claim.id(), e);
    }
    return false;
  }
}
