package dev.lowvar.service.job;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.lowvar.service.http.Refusal;
import java.util.Arrays;
import java.util.Locale;

/** Where a job stands. One that is handed back to be resumed is queued again. */
public enum Status {
  QUEUED,
  RUNNING,
  SUCCEEDED,
  FAILED,
  CANCELLED;

  public boolean hasEnded() {
    return this != QUEUED && this != RUNNING;
  }

  /** As the API and the database spell it. */
  @JsonValue
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  static Status of(String label) {
    return Arrays.stream(values())
        .filter(status -> status.label().equals(label))
        .findFirst()
        .orElseThrow(
            () ->
                Refusal.invalid("status must be queued, running, succeeded, failed or cancelled."));
  }
}
