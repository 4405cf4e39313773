package dev.lowvar.service.http;

import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;

/** Ids of jobs and datasets: 32 hex digits that sort by time of making and cannot be guessed. */
public final class Ids {
  private static final Pattern FORM = Pattern.compile("[0-9a-f]{32}");
  private static final SecureRandom RANDOM = new SecureRandom();
  private static final AtomicLong LAST = new AtomicLong();

  private Ids() {}

  public static String next() {
    long now = System.currentTimeMillis() << 20;
    long tick = LAST.updateAndGet(last -> Math.max(last + 1, now));
    return HexFormat.of().toHexDigits(tick) + HexFormat.of().toHexDigits(RANDOM.nextLong());
  }

  /** Text of any other form is never sent to the database. */
  public static boolean wellFormed(String id) {
    return FORM.matcher(id).matches();
  }
}
