package dev.lowvar.service.security;

import java.util.HashMap;
import java.util.Map;

/** A steady rate for each owner on this replica, with bursts of one second's worth (GCRA). */
final class RateLimit {
  private static final long SECOND = 1_000_000_000;

  private final int perSecond;

  /** When each owner's requests so far would have ended, had they come at the steady rate. */
  private final Map<String, Long> due = new HashMap<>();

  RateLimit(int perSecond) {
    this.perSecond = perSecond;
  }

  int perSecond() {
    return perSecond;
  }

  synchronized boolean admits(String owner, long nanos) {
    long ahead = Math.max(0, due.getOrDefault(owner, nanos) - nanos) + SECOND / perSecond;
    if (ahead > SECOND) {
      return false;
    }
    due.put(owner, nanos + ahead);
    return true;
  }
}
