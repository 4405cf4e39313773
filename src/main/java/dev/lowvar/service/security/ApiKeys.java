package dev.lowvar.service.security;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The configured keys, of which only SHA-256 digests are kept. */
final class ApiKeys {
  private static final Pattern ENTRY =
      Pattern.compile("([\\w.@-]{1,64}):(?:sha256:(\\p{XDigit}{64})|(?!sha256:)(\\p{Graph}+))");

  private final List<Key> keys = new ArrayList<>();

  @SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
  private record Key(String owner, byte[] digest) {}

  /** Reads {@code owner:key} and {@code owner:sha256:digest} entries. No message quotes one. */
  ApiKeys(List<String> entries) {
    for (String entry : entries) {
      String place = "Entry " + (keys.size() + 1) + " of lowvar.api-keys ";
      Matcher parts = ENTRY.matcher(entry.strip());
      if (!parts.matches()) {
        throw new IllegalArgumentException(place + "is neither owner:key nor owner:sha256:digest.");
      }
      byte[] digest =
          parts.group(2) != null ? HexFormat.of().parseHex(parts.group(2)) : digest(parts.group(3));
      if (owner(digest).isPresent()) {
        throw new IllegalArgumentException(place + "repeats an earlier key.");
      }
      keys.add(new Key(parts.group(1), digest));
    }
  }

  boolean isEmpty() {
    return keys.isEmpty();
  }

  Optional<String> owner(String key) {
    return owner(digest(key));
  }

  /** Compares with every key, each in constant time. */
  private Optional<String> owner(byte[] digest) {
    String found = null;
    for (Key key : keys) {
      if (MessageDigest.isEqual(key.digest(), digest)) {
        found = key.owner();
      }
    }
    return Optional.ofNullable(found);
  }

  private static byte[] digest(String key) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(key.getBytes(UTF_8));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
