package dev.lowvar.data.file;

import dev.lowvar.data.Cells;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.io.NumberInput;

/** Numbers as people write them: with either decimal mark, and with thousands grouped or not. */
final class Numeral {
  private static final String SPACERS = "' \u00a0\u2009\u202f\u2019";
  private static final Pattern POINT = grouped(',', '.');
  private static final Pattern COMMA = grouped('.', ',');

  private static final Pattern CURRENCY = Pattern.compile("^([-\u2212]?)\\p{Sc}\\h*|\\h*\\p{Sc}$");

  /** Longer than any double needs, and short enough to keep the patterns cheap. */
  private static final int LONGEST = 400;

  private Numeral() {}

  static boolean isNumber(String cell) {
    return plain(cell, '.') != null
        || plain(cell, ',') != null
        || Cells.nonFinite(cell).isPresent();
  }

  /** The value of a cell that is known to be a number under this decimal mark. */
  static double value(String cell, char decimal) {
    String plain = plain(cell, decimal);
    return plain == null
        ? Cells.nonFinite(cell).orElseThrow()
        : NumberInput.parseDouble(plain, true);
  }

  /** The number as a program would write it; null if it is none under this decimal mark. */
  static @Nullable String plain(String cell, char decimal) {
    if (cell.isEmpty() || cell.length() > LONGEST) {
      return null;
    }
    if (isUngrouped(cell, decimal)) {
      return cell.replace(decimal, '.');
    }
    String simpler = simpler(cell);
    if (!simpler.equals(cell)) {
      return currency(simpler) == 0 ? plain(simpler, decimal) : null;
    }
    char grouper = decimal == '.' ? ',' : '.';
    if (!mayBeGrouped(cell, grouper) || !(decimal == '.' ? POINT : COMMA).matcher(cell).matches()) {
      return null;
    }
    StringBuilder plain = new StringBuilder();
    for (int i = 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (c != grouper && SPACERS.indexOf(c) < 0) {
        plain.append(c == decimal ? '.' : c);
      }
    }
    return plain.toString();
  }

  /** The currency sign before or after the digits, or 0. */
  static char currency(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (c == '$' || (c > 0x7f && Character.getType(c) == Character.CURRENCY_SYMBOL)) {
        return c;
      }
    }
    return 0;
  }

  /** Without a currency sign, and with ASCII for typographic minus signs and full-width digits. */
  private static String simpler(String cell) {
    String text = cell;
    if (currency(cell) != 0) {
      text = CURRENCY.matcher(cell).replaceFirst("$1");
    }
    char[] chars = text.toCharArray();
    for (int i = 0; i < chars.length; i++) {
      if (chars[i] == '\u2212') {
        chars[i] = '-';
      } else if (chars[i] >= '\uff0b' && chars[i] <= '\uff19') {
        chars[i] = (char) (chars[i] - '\uff10' + '0');
      }
    }
    return new String(chars);
  }

  /** By hand, since nearly every cell of a large file takes this path. */
  private static boolean isUngrouped(String cell, char decimal) {
    int start = afterSign(cell, 0);
    int at = afterDigits(cell, start);
    int digits = at - start;
    if (at < cell.length() && cell.charAt(at) == decimal) {
      int end = afterDigits(cell, at + 1);
      digits += end - at - 1;
      at = end;
    }
    if (digits > 0 && at < cell.length() && (cell.charAt(at) | 0x20) == 'e') {
      int exponent = afterSign(cell, at + 1);
      at = afterDigits(cell, exponent);
      return at > exponent && at == cell.length();
    }
    return digits > 0 && at == cell.length();
  }

  /** Spares most cells the pattern: the first digits must be followed by a mark and a group. */
  private static boolean mayBeGrouped(String cell, char grouper) {
    int mark = afterDigits(cell, afterSign(cell, 0));
    int group = afterDigits(cell, mark + 1) - mark - 1;
    return (group == 3 || (group == 2 && mark + 3 < cell.length()))
        && (cell.charAt(mark) == grouper || SPACERS.indexOf(cell.charAt(mark)) >= 0);
  }

  private static int afterSign(String cell, int at) {
    return at < cell.length() && (cell.charAt(at) == '-' || cell.charAt(at) == '+') ? at + 1 : at;
  }

  private static int afterDigits(String cell, int from) {
    int at = from;
    while (at < cell.length() && cell.charAt(at) >= '0' && cell.charAt(at) <= '9') {
      at++;
    }
    return at;
  }

  /** Groups of three, or India's 12,34,567. */
  private static Pattern grouped(char grouper, char decimal) {
    String indian = grouper == ',' ? "|\\d?(,\\d\\d)+,\\d{3}" : "";
    return Pattern.compile(
        "[-+]?[1-9](\\d{0,2}([%s%s]\\d{3})+%s)([%s]\\d*)?"
            .formatted(grouper, SPACERS, indian, decimal));
  }
}
