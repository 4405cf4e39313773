package dev.lowvar.sampler;

import dev.lowvar.data.Field;
import dev.lowvar.data.Option;
import dev.lowvar.target.Target;
import java.util.List;

/**
 * A value of {@code sampler.method}: its entry in the catalogue, and how to build its sampler.
 *
 * @param options all it takes besides {@code method}, {@code warmup} included
 * @param estimators all it offers; the first that covers a quantity is that quantity's headline
 * @param costly the estimators that run only when asked for
 */
public record Method(
    String name,
    String description,
    List<Option<?>> options,
    List<String> estimators,
    List<String> costly,
    Factory factory) {

  /** Builds a sampler. Runs at submission too, so it evaluates nothing and allocates little. */
  @FunctionalInterface
  public interface Factory {
    /**
     * Reads the request's {@code sampler} object, whose unknown fields were already refused.
     *
     * @throws dev.lowvar.data.InvalidInput for a bad option, or a target that the method cannot
     *     take
     */
    Sampler create(Field options, Target target, Setup setup);
  }
}
