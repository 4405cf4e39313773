package dev.lowvar.data.file;

import dev.lowvar.data.Cells;
import dev.lowvar.data.Fault;
import dev.lowvar.data.InvalidInput;
import java.util.List;

/**
 * One record of a delimited file, with its cells trimmed.
 *
 * @param line where it starts in the file
 */
record Row(int line, List<String> cells) {
  int size() {
    return cells.size();
  }

  /** Empty beyond the end of the row. */
  String cell(int index) {
    return index < cells.size() ? cells.get(index) : "";
  }

  /** Its size without the empty cells at its end. */
  int reach() {
    int reach = cells.size();
    while (reach > 0 && cells.get(reach - 1).isEmpty()) {
      reach--;
    }
    return reach;
  }

  int filled() {
    return (int) cells.stream().filter(cell -> !cell.isEmpty()).count();
  }

  boolean startsWithHash() {
    return cell(0).startsWith("#") && !Cells.isGap(cell(0));
  }

  /** An error on this line, to be thrown. */
  InvalidInput invalid(String message) {
    return invalid(line, message);
  }

  static InvalidInput invalid(int line, String message) {
    return new InvalidInput(new Fault("", message, line, null));
  }
}
