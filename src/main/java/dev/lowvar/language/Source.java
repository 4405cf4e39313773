package dev.lowvar.language;

/**
 * A program or an expression, as the user wrote it.
 *
 * @param pointer where in the request it came from
 */
public record Source(String text, String pointer) {}
