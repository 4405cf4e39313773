package dev.lowvar.sampler.qmc;

import dev.lowvar.stream.Stream;
import java.io.Serializable;

/**
 * Fits iterations to whole periods of a stream. A period's tuples are spread evenly over its
 * iterations, so an iteration may have up to an eighth more or fewer than were asked for.
 */
final class Schedule implements Serializable {
  private static final int FEWEST_ITERATIONS = 4;

  /** A period much shorter than the run so far would add more error than it takes away. */
  private static final int SHORTEST_SHARE = 4;

  private final Stream stream;
  private final int tuplesWanted;
  private final int lowestLevel;
  private int level;
  private long opened;
  private long length;
  private long end;
  private long iterations;
  private long inherited;

  Schedule(Stream stream, int tuplesWanted) {
    this.stream = stream;
    this.tuplesWanted = tuplesWanted;
    int lowest = Stream.LOWEST_LEVEL;
    while (lengthAt(lowest) < FEWEST_ITERATIONS) {
      lowest++;
    }
    lowestLevel = lowest;
  }

  long iterations() {
    return iterations;
  }

  int level() {
    return level;
  }

  long shortestPeriod() {
    return lengthAt(lowestLevel);
  }

  /** The iterations of the shortest period that has at least so many. */
  long periodOfAtLeast(long wanted) {
    int at = lowestLevel;
    while (at < Stream.HIGHEST_LEVEL && lengthAt(at) < wanted) {
      at++;
    }
    return stream == Stream.PSEUDO ? Math.max(wanted, shortestPeriod()) : lengthAt(at);
  }

  /** The iterations left in the period under way. */
  long left() {
    return end - iterations;
  }

  boolean stopsAnywhere() {
    return stream == Stream.PSEUDO;
  }

  long stoppingPlace(long goal) {
    if (left() > 0) {
      return stopsAnywhere() ? Math.max(goal, iterations + 1) : end;
    }
    // A first period is cut short rather than overrun the goal; its tuples are still uniform.
    boolean anywhere = stopsAnywhere() || (iterations == 0 && goal < shortestPeriod());
    return anywhere ? Math.max(goal, iterations + 1) : iterations + lengthAt(levelFor(goal));
  }

  /** Starts the longest period that ends by the goal. */
  void open(long goal) {
    level = levelFor(goal);
    length = lengthAt(level);
    end =
        stream == Stream.PSEUDO
            ? Math.min(goal, iterations + Math.max(length, 1))
            : stoppingPlace(goal);
    opened = iterations;
  }

  /** The tuples of the iteration that lies so far ahead. */
  int tuplesOf(int ahead) {
    if (stream == Stream.PSEUDO) {
      return tuplesWanted;
    }
    long i = iterations - opened + ahead;
    return (int) ((i + 1) * stream.tuples(level) / length - i * stream.tuples(level) / length);
  }

  int mostTuples() {
    return Math.max(tuplesWanted, length == 0 ? 0 : (int) (stream.tuples(level) / length) + 1);
  }

  /** The tuples of an iteration: at most this, on average over any period. */
  double meanTuples() {
    double most = tuplesWanted;
    for (int at = lowestLevel; stream != Stream.PSEUDO && at <= Stream.HIGHEST_LEVEL; at++) {
      most = Math.max(most, (double) stream.tuples(at) / lengthAt(at));
    }
    return most;
  }

  /** Lets the next period be as short as a new job asks. */
  void beginExtension() {
    inherited = iterations;
  }

  void advance(int count) {
    iterations += count;
  }

  private int levelFor(long goal) {
    int at = lowestLevel;
    while (at < Stream.HIGHEST_LEVEL
        && (lengthAt(at + 1) <= goal - iterations
            || SHORTEST_SHARE * lengthAt(at) < iterations - inherited)) {
      at++;
    }
    return at;
  }

  private long lengthAt(int at) {
    // No iteration may be left without a proposal.
    return tuplesWanted <= 2
        ? stream.tuples(at) / tuplesWanted
        : Math.round((double) stream.tuples(at) / tuplesWanted);
  }
}
