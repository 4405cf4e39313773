package dev.lowvar.data;

import java.text.Normalizer;
import java.util.regex.Pattern;

/** Column names, and the identifiers by which programs refer to them. */
public final class Names {
  private static final Pattern NOT_IN_IDENTIFIER = Pattern.compile("[^\\p{L}\\p{M}\\p{Nd}_]+");
  private static final Pattern ACCENTED_LATIN = Pattern.compile("(?<=[A-Za-z])\\p{M}+");

  private Names() {}

  /** One spelling for an accent that can be encoded in two ways. */
  public static String canonical(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFC);
  }

  /** Each run of other characters becomes one underscore; a leading digit gets an x before it. */
  static String identifier(String name) {
    String spaced = NOT_IN_IDENTIFIER.matcher(canonical(name)).replaceAll(" ").strip();
    String joined = spaced.replace(' ', '_');
    return !joined.isEmpty() && Character.isLetter(joined.codePointAt(0)) ? joined : "x" + joined;
  }

  /** The identifier with no accents on Latin letters, as Stan's own grammar needs it. */
  static String unaccented(String name) {
    String split = Normalizer.normalize(identifier(name), Normalizer.Form.NFD);
    return canonical(ACCENTED_LATIN.matcher(split).replaceAll(""));
  }
}
