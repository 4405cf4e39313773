package dev.lowvar.data.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lowvar.data.InvalidInput;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An upload with the character set in which the whole of it is known to decode. */
record Text(Spool bytes, Charset charset) {
  private static final Charset WESTERN = Charset.forName("windows-1252");
  private static final char BYTE_ORDER_MARK = '\uFEFF';
  private static final Pattern DECLARED = Pattern.compile("(?i)charset=\"?([a-z0-9][\\w.:-]*)");

  /** Western languages have an accent here and there; other scripts are all high bytes. */
  private static final Pattern OTHER_SCRIPT = Pattern.compile("[\\x80-\\xff]{4}");

  /** A Latin letter or a punctuation mark in UTF-8, which no Western text spells by chance. */
  private static final Pattern UNICODE =
      Pattern.compile("[\\xc3-\\xc5][\\x80-\\xbf]|\\xe2[\\x80-\\xbf]{2}");

  private static final String SAVE_AS = "Save it as CSV in UTF-8";
  private static final List<Map.Entry<String, String>> SIGNATURES =
      List.of(
          Map.entry("PK\3\4", "a workbook (.xlsx, .ods) or a zip archive"),
          Map.entry("\320\317\21\340", "an Excel workbook (.xls)"),
          Map.entry("\37\213", "compressed with gzip"),
          Map.entry("PAR1\25", "a Parquet file"),
          Map.entry("%PDF-", "a PDF document"),
          Map.entry("{\\rtf", "rich text"),
          Map.entry("<?xml", "XML"),
          Map.entry("<!DOCTYPE", "a web page"),
          Map.entry("<!doctype", "a web page"),
          Map.entry("<html", "a web page"));

  // UTF-32LE's mark begins with UTF-16LE's, so it comes first.
  private static final List<Map.Entry<String, Charset>> MARKS =
      List.of(
          Map.entry("\377\376\0\0", Charset.forName("UTF-32LE")),
          Map.entry("\0\0\376\377", Charset.forName("UTF-32BE")),
          Map.entry("\377\376", UTF_16LE),
          Map.entry("\376\377", UTF_16BE),
          Map.entry("\357\273\277", UTF_8));

  /**
   * Trusts, in this order: a byte-order mark, the user, the zero bytes of UTF-16, valid UTF-8, the
   * content type, and last Windows-1252.
   */
  static Text of(
      Spool bytes, @Nullable Charset given, @Nullable String contentType, List<String> notes)
      throws IOException {
    String head = new String(bytes.head(), 0, Math.min(bytes.head().length, 1 << 16), ISO_8859_1);
    for (var signature : SIGNATURES) {
      if (head.stripLeading().startsWith(signature.getKey())
          || head.startsWith(signature.getKey())) {
        throw new InvalidInput("", "The file is " + signature.getValue() + ". " + SAVE_AS + ".");
      }
    }
    for (var mark : MARKS) {
      if (head.startsWith(mark.getKey())) {
        notes.add("Read as " + mark.getValue() + ", as its byte-order mark says.");
        return new Text(bytes, mark.getValue()).checked();
      }
    }
    if (given != null) {
      return new Text(bytes, given).checked();
    }
    Charset wide = wide(head);
    if (wide != null) {
      notes.add("Read as " + wide + ".");
      return new Text(bytes, wide).checked();
    }
    Text unicode = new Text(bytes, UTF_8);
    if (unicode.decodes()) {
      return unicode;
    }
    Charset declared = declared(contentType);
    if (declared == null && UNICODE.matcher(head).find() && !OTHER_SCRIPT.matcher(head).find()) {
      int line = unicode.firstBadLine();
      throw Row.invalid(
          line,
          "The file mixes encodings: it is UTF-8, but line " + line + " is not. Mend that line.");
    }
    Text legacy = new Text(bytes, declared == null ? WESTERN : declared);
    if ((declared == null && OTHER_SCRIPT.matcher(head).find()) || !legacy.decodes()) {
      throw new InvalidInput(
          "",
          "The file is not UTF-8, and does not show which encoding it has. "
              + SAVE_AS
              + ", or name its encoding, as in ?encoding=windows-1251.");
    }
    notes.add(
        "The file is not UTF-8, and was read as %s. If accents look wrong, name its encoding, as in ?encoding=windows-1250."
            .formatted(legacy.charset));
    return legacy;
  }

  /** Starts after any byte-order marks. */
  BufferedReader open() throws IOException {
    BufferedReader reader =
        new BufferedReader(new InputStreamReader(bytes.open(), charset.newDecoder()), 1 << 16);
    do {
      reader.mark(1);
    } while (reader.read() == BYTE_ORDER_MARK);
    reader.reset();
    return reader;
  }

  private Text checked() throws IOException {
    if (!decodes()) {
      throw new InvalidInput(
          "", "The file is not valid " + charset + "; it may be cut short. " + SAVE_AS + ".");
    }
    return this;
  }

  private boolean decodes() throws IOException {
    char[] buffer = new char[1 << 16];
    try (Reader reader = new InputStreamReader(bytes.open(), charset.newDecoder())) {
      for (int count = reader.read(buffer); count >= 0; count = reader.read(buffer)) {
        for (int i = 0; i < count; i++) {
          if (buffer[i] == 0) {
            throw new InvalidInput(
                "", "The file is not text: it holds zero bytes. " + SAVE_AS + ".");
          }
        }
      }
      return true;
    } catch (CharacterCodingException e) {
      return false;
    }
  }

  private int firstBadLine() throws IOException {
    int line = 1;
    try (Reader reader = new BufferedReader(new InputStreamReader(bytes.open(), charset))) {
      for (int c = reader.read(); c >= 0 && c != '\uFFFD'; c = reader.read()) {
        line += c == '\n' ? 1 : 0;
      }
    }
    return line;
  }

  /** In UTF-16, every digit and delimiter has a zero byte, always on the same side. */
  private static @Nullable Charset wide(String head) {
    int[] zeros = new int[2];
    for (int i = 0; i < head.length(); i++) {
      zeros[i % 2] += head.charAt(i) == 0 ? 1 : 0;
    }
    int most = Math.max(zeros[0], zeros[1]);
    if (8 * most <= head.length() || 8 * Math.min(zeros[0], zeros[1]) > most) {
      return null;
    }
    return zeros[0] > zeros[1] ? UTF_16BE : UTF_16LE;
  }

  /** Clients declare UTF-8 whatever they send, so only another character set is news. */
  private static @Nullable Charset declared(@Nullable String contentType) {
    Matcher name = DECLARED.matcher(contentType == null ? "" : contentType);
    if (!name.find() || !Charset.isSupported(name.group(1))) {
      return null;
    }
    Charset charset = Charset.forName(name.group(1));
    return charset.equals(UTF_8) ? null : charset;
  }
}
