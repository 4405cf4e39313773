package dev.lowvar.data;

import java.util.List;

/** Input that the user has to change. Its messages are shown to them as they are. */
public final class InvalidInput extends RuntimeException {
  private final List<Fault> faults;

  public InvalidInput(List<Fault> faults) {
    super(faults.get(0).message());
    this.faults = List.copyOf(faults);
  }

  public InvalidInput(Fault fault) {
    this(List.of(fault));
  }

  public InvalidInput(String pointer, String message) {
    this(new Fault(pointer, message));
  }

  public List<Fault> faults() {
    return faults;
  }
}
