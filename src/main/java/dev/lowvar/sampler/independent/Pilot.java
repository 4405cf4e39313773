package dev.lowvar.sampler.independent;

import static dev.lowvar.sampler.independent.Proposals.logSum;

import dev.lowvar.numeric.Elementary;
import dev.lowvar.proposal.Component;
import dev.lowvar.proposal.Proposal;
import dev.lowvar.stream.Rng;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Want;
import dev.lowvar.target.Workers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * An importance sample that reaches much further out than the fitted proposal.
 *
 * <p>Minimising KL(q || pi) leaves q with tails lighter than the target's, against assumption A3. A
 * chain then seldom enters those tails, and is held there when it does, so the usual run is biased
 * and does not show it. This sample shows it, and tells how heavy the tails should be.
 */
final class Pilot implements Serializable {
  private static final int WIDE_FREEDOM = 4;
  private static final double WIDE_SCALE = 1.3;

  /** The scale is searched to within this ratio. */
  private static final double FINEST = 1.01;

  private static final double WIDEST = 3;

  final double[][] position;
  final int size;

  private final Proposal fitted;
  private final double[] logWide;
  private final double[] logDensity;
  private int done;

  Pilot(Proposal fitted, int size, Rng rng) {
    this.fitted = fitted;
    this.size = size;
    List<Component> parts = new ArrayList<>(fitted.components());
    parts.addAll(Proposals.reshaped(fitted, WIDE_FREEDOM, WIDE_SCALE).components());
    Proposal wide = new Proposal(parts);
    position = new double[fitted.dimension()][size];
    wide.draw(rng.normals(wide.width(), size), position, size);
    logWide = wide.logDensity(position, size);
    logDensity = new double[size];
  }

  /** Evaluates about so many more points, and returns the share done. */
  double advance(Workers workers, long points) {
    Batch batch = workers.target().batch(Batch.PREFERRED_SIZE);
    for (long end = Math.min(size, done + points); done < end; done += batch.size) {
      batch.size = Math.min(batch.capacity(), size - done);
      for (int j = 0; j < position.length; j++) {
        System.arraycopy(position[j], done, batch.position[j], 0, batch.size);
      }
      Shares.evaluate(batch, Want.DENSITY, workers);
      for (int p = 0; p < batch.size; p++) {
        double value = batch.logDensity[p];
        logDensity[done + p] = Double.isFinite(value) ? value : Double.NEGATIVE_INFINITY;
      }
    }
    return (double) done / size;
  }

  /**
   * The fitted proposal with the best of these tails, at their best scale. The first wins a tie.
   */
  Proposal withBestTails(List<Integer> freedoms, Workers workers) {
    Proposal best = Proposals.reshaped(fitted, freedoms.get(0), 1);
    double least = Double.POSITIVE_INFINITY;
    double scale = 1;
    for (int freedom : freedoms) {
      double risk = risk(Proposals.reshaped(fitted, freedom, scale));
      for (double ratio = 1.1; ratio >= FINEST; ratio = Math.sqrt(ratio)) {
        for (double factor : new double[] {ratio, 1 / ratio}) {
          workers.checkInterrupt();
          while (scale * factor < WIDEST && scale * factor > 1 / WIDEST) {
            double next = risk(Proposals.reshaped(fitted, freedom, scale * factor));
            if (!(next < risk)) {
              break;
            }
            risk = next;
            scale *= factor;
          }
        }
      }
      if (!(risk < least)) {
        break;
      }
      least = risk;
      best = Proposals.reshaped(fitted, freedom, scale);
    }
    return best;
  }

  /** Each point's share of the posterior. */
  double[] masses() {
    double[] masses = logRatio(logDensity, logWide);
    double logTotal = logSum(masses);
    Arrays.setAll(masses, p -> Elementary.exp(masses[p] - logTotal));
    return masses;
  }

  /** Each point's pi / q, scaled to have mean 1 under q. */
  double[] weights(Proposal proposal) {
    double[] weights = logRatio(logDensity, proposal.logDensity(position, size));
    double logMean = logSum(logRatio(logDensity, logWide)) - Elementary.log(size);
    Arrays.setAll(weights, p -> Elementary.exp(weights[p] - logMean));
    return weights;
  }

  /**
   * log E_q w^3 for weights w of mean 1. The second moment decides a chain's variance, and the
   * third how soon its errors are normal. Every mean is taken over the same points, so the result
   * is 0 when q is the target and above 0 otherwise.
   */
  private double risk(Proposal proposal) {
    double[] logProposal = proposal.logDensity(position, size);
    double[] logMass = logRatio(logDensity, logWide);
    double[] cubes = new double[size];
    for (int p = 0; p < size; p++) {
      cubes[p] = logMass[p] + 2 * (logDensity[p] - logProposal[p]);
    }
    return logSum(cubes) + 2 * logSum(logRatio(logProposal, logWide)) - 3 * logSum(logMass);
  }

  private static double[] logRatio(double[] above, double[] below) {
    double[] ratio = new double[above.length];
    Arrays.setAll(ratio, p -> above[p] - below[p]);
    return ratio;
  }
}
