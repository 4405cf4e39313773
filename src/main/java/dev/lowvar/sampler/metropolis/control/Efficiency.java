package dev.lowvar.sampler.metropolis.control;

import dev.lowvar.sampler.metropolis.chain.Path;
import dev.lowvar.sampler.metropolis.chain.Tuning;
import dev.lowvar.sampler.metropolis.control.RobbinsMonro.Gains;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Descends an efficiency criterion over a family of tunings: version 1 of section 5.4. */
final class Efficiency implements Controller {
  private final Family family;
  private final boolean multiChain;
  private final RobbinsMonro theta;
  private final Moments pilot;
  private int pilotUpdates;
  private @Nullable Criterion criterion;
  private Tuning current;

  /** A controller for so many updates; the first tenth only find the target's centre and scale. */
  Efficiency(Tuning initial, boolean multiChain, int chains, int updates) {
    this.multiChain = multiChain;
    family = Family.around(initial);
    pilot = new Moments(initial.dimension(), chains, true);
    pilotUpdates = updates / 10;
    Gains gains = multiChain ? Gains.slow(1, 0.2, false) : Gains.slow(3, 0.1, false);
    theta = new RobbinsMonro(family.start(), gains, family.radius(), (updates - pilotUpdates) / 2);
    current = initial;
  }

  @Override
  public Tuning update(List<Path> paths) {
    if (criterion != null) {
      theta.update(descent(criterion, family, current, paths));
    } else {
      pilot.add(paths);
      if (--pilotUpdates <= 0) {
        criterion =
            multiChain
                ? new Criterion.Frobenius(current.frame(), pilot.fit())
                : new Criterion.AutocorrelationTime(pilot.fit(), paths.get(0).steps().size());
      }
    }
    family.project(theta.value());
    current = family.at(theta.value());
    return current;
  }

  @Override
  public Tuning result() {
    return family.settle(theta.average());
  }

  /** Minus the gradient; the paper's box adds it instead. A step's score enters every later lag. */
  static double[] descent(Criterion criterion, Family family, Tuning current, List<Path> paths) {
    double[][] coefficients = criterion.coefficients(paths);
    double[] descent = new double[family.start().length];
    for (int r = 0; r < paths.size(); r++) {
      double later = 0;
      for (int l = coefficients[r].length - 1; l >= 0; l--) {
        later += coefficients[r][l] / paths.size();
        double[] score = family.score(paths.get(r).steps().get(l), current);
        for (int i = 0; i < descent.length; i++) {
          descent[i] -= later * score[i];
        }
      }
    }
    return descent;
  }
}
