package dev.lowvar.diagnostic;

/**
 * What one quantity's draws say about it and about themselves. A figure that the draws cannot give,
 * because they are too few, constant or not finite, is NaN.
 *
 * @param constant whether all draws are one finite number
 * @param finite whether all draws are finite
 * @param quantiles at the probabilities asked for: type 7 of Hyndman and Fan (1996)
 * @param quantileErrors their Monte Carlo standard errors, from the spread between chains
 * @param nearAtoms whether, near each, single values have a probability of their own
 * @param rhat the larger of the rank-normalised and the folded split R-hat; infinite when chains
 *     are stuck at different values
 * @param essTail the smaller effective size of the 5% and 95% quantiles
 * @param tailShape Pareto k of the heavier tail: at 0.5 the variance ceases to exist, at 1 the mean
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
public record DrawStatistics(
    boolean constant,
    boolean finite,
    double[] quantiles,
    double[] quantileErrors,
    boolean[] nearAtoms,
    double rhat,
    double essBulk,
    double essTail,
    double tailShape) {}
