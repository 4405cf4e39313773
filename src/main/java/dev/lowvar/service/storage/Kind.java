package dev.lowvar.service.storage;

import java.util.Locale;

/** The kinds of large value, each with the version of the format that this release writes. */
public enum Kind {
  DATASET(1),
  REQUEST(1),
  RESULT(1),
  DRAWS(1),
  CHECKPOINT(1),
  /** The final checkpoint of the job that this one extends, which may be deleted meanwhile. */
  ORIGIN(1),
  /**
   * That job's request, in place of a checkpoint when running it again is cheaper than keeping one.
   */
  ORIGIN_REQUEST(1);

  final int format;

  Kind(int format) {
    this.format = format;
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
