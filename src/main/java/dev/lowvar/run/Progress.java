package dev.lowvar.run;

import org.jspecify.annotations.Nullable;

/**
 * How far a run has got.
 *
 * @param phase {@code warmup} or {@code sampling}
 * @param fraction the estimated share of that phase that is done
 * @param precision the worst quantity's mcse / sd when last checked
 */
public record Progress(
    String phase, double fraction, long evaluations, @Nullable Double precision) {}
