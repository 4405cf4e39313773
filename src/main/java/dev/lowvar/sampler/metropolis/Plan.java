package dev.lowvar.sampler.metropolis;

import static dev.lowvar.sampler.metropolis.MetropolisMethods.LAIS;
import static dev.lowvar.sampler.metropolis.MetropolisMethods.MCIS;
import static dev.lowvar.sampler.metropolis.MetropolisMethods.POISSON;
import static dev.lowvar.sampler.metropolis.MetropolisMethods.SINGLE;

import dev.lowvar.sampler.Setup;
import dev.lowvar.sampler.metropolis.chain.Chains;
import dev.lowvar.sampler.metropolis.chain.Rule;
import dev.lowvar.sampler.metropolis.chain.Tuning;
import dev.lowvar.sampler.metropolis.control.Warmup;
import dev.lowvar.sampler.metropolis.importance.Defence;
import dev.lowvar.sampler.metropolis.importance.Layout;
import dev.lowvar.sampler.metropolis.importance.Weigher;
import dev.lowvar.sampler.metropolis.poisson.Approximation;
import dev.lowvar.sampler.metropolis.poisson.PoissonControl;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Quantity;
import dev.lowvar.target.Workers;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the estimators of all chains share, fixed when warm-up ends.
 *
 * @param origin a typical value of each quantity, about which sums are kept
 * @param logUnit a rough log evidence, the unit of importance weights
 * @param gaussian present if the Poisson control variate is wanted
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
record Plan(
    Settings settings,
    Setup setup,
    Tuning tuning,
    List<String> names,
    double[] origin,
    double logUnit,
    Defence defence,
    @Nullable Approximation gaussian)
    implements Serializable {

  /** Beyond this no mixture of a few thousand kernels covers a target, so none is computed. */
  static final int LARGEST_WEIGHED = 50;

  /** From chains that have begun recording. */
  static Plan of(Settings settings, Setup setup, Warmup warmup, Chains chains, Workers workers) {
    Tuning tuning = chains.tuning();
    double spread = warmup.spread();
    double[] origin =
        Arrays.stream(Batch.column(chains.quantities(), 0))
            .map(value -> Double.isFinite(value) ? value : 0)
            .toArray();
    // A Gaussian's log evidence is a typical log density plus its entropy.
    double logUnit =
        chains.logDensity(0)
            + tuning.frame().logDeterminant()
            + tuning.dimension() * StrictMath.log(spread * Math.sqrt(2 * Math.PI * Math.E));
    Approximation gaussian =
        setup.wants(POISSON)
            ? Approximation.of(workers, tuning.frame(), warmup.mean(), spread)
            : null;
    List<String> names = workers.target().quantities().stream().map(Quantity::name).toList();
    return new Plan(
        settings,
        setup,
        tuning,
        names,
        origin,
        logUnit,
        new Defence(warmup.mean(), spread),
        gaussian);
  }

  /** The importance estimators that were asked for, in the order of the headline. */
  static List<String> importance(Setup setup) {
    return Stream.of(MCIS, SINGLE, LAIS).filter(setup::wants).toList();
  }

  /** Those of them that run. */
  static List<String> weighed(Setup setup, int dimension) {
    return dimension > LARGEST_WEIGHED ? List.of() : importance(setup);
  }

  /** Whether any estimator that runs uses subsets, and so points of the defence. */
  static boolean defended(Settings settings, List<String> weighed) {
    return !settings.layout().full() && (weighed.contains(MCIS) || weighed.contains(LAIS));
  }

  List<String> weighed() {
    return weighed(setup, tuning.dimension());
  }

  Layout layout(String estimator) {
    return estimator.equals(SINGLE) ? Layout.SINGLE : settings.layout();
  }

  /** An unadjusted chain's states are no draws from the target, so its points are resampled. */
  Weigher weigher(String estimator, int lanes) {
    int draws = tuning.rule() == Rule.ULA ? setup.drawsPerReplicate() : 0;
    return new Weigher(layout(estimator), tuning, defence, lanes, logUnit, origin, draws);
  }

  /** Roughly the arithmetic operations that the estimators add to one chain's step. */
  double work() {
    double work = gaussian == null ? 0 : PoissonControl.work(gaussian, tuning.kernel(0).step());
    for (String estimator : weighed()) {
      work += layout(estimator).size() * (4.0 * tuning.dimension() + 30);
    }
    return work + 40.0 * origin.length;
  }
}
