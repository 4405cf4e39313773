package dev.lowvar.service.http;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Pages of a list that is ordered by id, newest first. */
public record Page(int limit, String before) {
  public static final int LONGEST = 1000;

  /** Sorts after every id. */
  private static final String START = "g";

  public static Page of(int limit, @Nullable String cursor) {
    if (limit < 1 || limit > LONGEST) {
      throw Refusal.invalid("limit must be from 1 to " + LONGEST + ".");
    }
    if (cursor == null || cursor.isEmpty()) {
      return new Page(limit, START);
    }
    if (!Ids.wellFormed(cursor)) {
      throw Refusal.invalid("cursor must be the 'next' of an earlier page.");
    }
    return new Page(limit, cursor);
  }

  /** How many to fetch: one more than is shown tells whether another page follows. */
  public int fetch() {
    return limit + 1;
  }

  public <T> List<T> shown(List<T> fetched) {
    return fetched.subList(0, Math.min(limit, fetched.size()));
  }

  public <T> @Nullable String next(List<T> fetched, Function<T, String> id) {
    return fetched.size() > limit ? id.apply(fetched.get(limit - 1)) : null;
  }
}
