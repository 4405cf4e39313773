package dev.lowvar.data.file;

/** A file that is sound as far as it was read, but would take more memory than is allowed. */
public final class TooManyCells extends RuntimeException {
  private TooManyCells(long most) {
    super(
        "The file holds more than this service accepts: "
            + most
            + " cells, or fewer where they are long texts. Remove the columns that the model does"
            + " not use.");
  }

  static void check(long cells, long most) {
    if (cells > most) {
      throw new TooManyCells(most);
    }
  }
}
