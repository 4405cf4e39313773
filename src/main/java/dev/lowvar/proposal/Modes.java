package dev.lowvar.proposal;

import dev.lowvar.numeric.Elementary;
import dev.lowvar.stream.Rng;
import dev.lowvar.target.Want;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Sorts the ends of ascents into distinct modes, fits a Gaussian at each, and weighs them. */
final class Modes {
  private static final int MOST = 32;

  /** Modes whose log mass is this far below the best are dropped. */
  private static final double FAINT = 18;

  /** A mode this far down hardly moves a mean, so others like it are not worth a search. */
  private static final double MINOR = 7;

  /** Directions in which an ascent found no end. */
  final List<double[]> escapes = new ArrayList<>();

  private final List<Mode> modes = new ArrayList<>();
  private final Probe probe;
  private final Rng rng;
  private final int d;
  private double highest = Double.NEGATIVE_INFINITY;

  /** Mean-field fits are costly, and in a funnel every end would ask for one. */
  private double patience = 2;

  private boolean passedOver;

  Modes(Probe probe, Rng rng) {
    this.probe = probe;
    this.rng = rng;
    d = probe.workers.target().dimension();
  }

  /** Takes in ends, the highest first. {@code start} is an ordinary valid point. */
  void add(List<Ascent> ends, double[] start) {
    for (Ascent end : ends) {
      highest = Math.max(highest, end.value());
      // A lower peak may be wider, and the more so in more dimensions.
      double drop = highest - end.value();
      boolean high = drop < FAINT + 10 + 8 * Math.sqrt(d) && (end.ended() || probe.spent());
      if (modes.isEmpty()) {
        fit(end, start);
      } else if (full() || probe.spent()) {
        // In a funnel the ends differ without being modes.
        boolean telling =
            (d > Search.LARGEST_DENSE && modes.size() > 2)
                || modes.stream().allMatch(mode -> mode.peaked);
        passedOver =
            passedOver || (high && telling && drop < MINOR && !visit(end.point(), end.value()));
      } else if (high && !visit(end.point(), end.value())) {
        fit(end, start);
      }
    }
    modes.sort(Comparator.comparingDouble(mode -> -mode.logMass));
  }

  /**
   * The fewest visits to any of several peaks that matter. Where one was reached only once, others
   * were probably not reached at all (Good 1953).
   */
  int fewestVisits() {
    List<Mode> major =
        modes.stream()
            .filter(mode -> mode.peaked && mode.logMass > modes.get(0).logMass - MINOR)
            .toList();
    if (major.size() < 2) {
      return Integer.MAX_VALUE;
    }
    return modes.size() == MOST
        ? 0
        : major.stream().mapToInt(mode -> mode.visits).min().orElseThrow();
  }

  /** Adds the slab under a lone peak, if there is one. */
  void addSlab() {
    Mode main = modes.get(0);
    if (modes.size() == 1 && main.peaked) {
      Slabs.under(main.fit, main.logMass, rng, probe)
          .map(slab -> test(slab, slab.location()))
          // Against a steep wall the fit stalls while still far too wide, and its bound shows that.
          .filter(slab -> slab.bound > main.logMass - FAINT)
          .ifPresent(modes::add);
      modes.sort(Comparator.comparingDouble(mode -> -mode.logMass));
    }
  }

  /** Whether a high end was left unfitted, or there are signs of more. */
  boolean incomplete() {
    return passedOver || fewestVisits() < 2;
  }

  /**
   * Whether an ascent ran down the neck of a funnel: it rose far above every fit, of which at most
   * one is a true peak, or it stalled and left a second fit on the slope of the first. Against an
   * edge, a summit is only some d above its fit.
   */
  boolean sawNeck() {
    List<Mode> kept = kept();
    if (d < NeckRisk.LEAST_DIMENSION || kept.stream().filter(mode -> mode.peaked).count() > 1) {
      return false;
    }
    if (kept.stream().skip(1).anyMatch(mode -> onOneSlope(kept.get(0), mode))) {
      return true;
    }
    List<double[]> centres = kept.stream().map(mode -> mode.fit.location()).toList();
    return Arrays.stream(probe.at(centres, Want.DENSITY))
        .allMatch(centre -> centre.logDensity() < highest - d - 2);
  }

  boolean full() {
    return modes.size() == MOST || patience <= 0;
  }

  Proposal mixture() {
    List<Component> components = new ArrayList<>();
    for (Mode mode : kept()) {
      double gap = modes.get(0).logMass - mode.logMass;
      components.add(
          new Component(gap > 0 ? Elementary.exp(-gap) : 1, mode.fit, Component.GAUSSIAN));
    }
    return new Proposal(components);
  }

  /**
   * How many peaks the mixture covers. A cusp, or a spike on a slab, takes two of its Gaussians.
   */
  int peaks() {
    List<Mode> peaks = new ArrayList<>();
    for (Mode mode : kept()) {
      if (peaks.stream().noneMatch(peak -> onOnePeak(peak, mode))) {
        peaks.add(mode);
      }
    }
    return peaks.size();
  }

  private boolean onOnePeak(Mode a, Mode b) {
    return ((a.covers(b.summit) || b.covers(a.summit)) && joined(a.summit, b.summit))
        || onOneSlope(a, b);
  }

  /** In a funnel, fits slide away from their summits and come to rest with no valley between. */
  private boolean onOneSlope(Mode a, Mode b) {
    return (a.adrift() || b.adrift()) && joined(a.fit.location(), b.fit.location());
  }

  private boolean joined(double[] from, double[] to) {
    return joined(from, to, probe.at(List.of(to), Want.DENSITY)[0].logDensity());
  }

  private List<Mode> kept() {
    Mode main = modes.get(0);
    return modes.stream()
        .filter(mode -> mode == main || main.logMass - mode.logMass < FAINT)
        .toList();
  }

  /** Counts a visit, if the point lies at a known mode or no valley parts it from the nearest. */
  private boolean visit(double[] point, double logDensity) {
    Optional<Mode> nearest =
        modes.stream().min(Comparator.comparingDouble(mode -> mode.distanceTo(point)));
    Optional<Mode> known =
        nearest.filter(
            mode -> mode.distanceTo(point) < 0.25 || joined(mode.summit, point, logDensity));
    known.ifPresent(mode -> mode.visits++);
    return known.isPresent();
  }

  private boolean joined(double[] summit, double[] point, double logDensity) {
    // Uneven steps, since even ones could land on nothing but the peaks of a regular row.
    Probe.Value[] line = probe.at(8, i -> Probe.between(summit, point, i * 0.1181), Want.DENSITY);
    double floor = Math.min(line[0].logDensity(), logDensity) - 0.01;
    return Arrays.stream(line).allMatch(value -> value.logDensity() >= floor);
  }

  private void fit(Ascent end, double[] start) {
    List<Mode> candidates = new ArrayList<>();
    boolean peaked = false;
    Optional<Mode> spike = Optional.empty();
    if (d <= Search.LARGEST_DENSE) {
      Laplace laplace = Laplace.at(Affine.diagonal(end.point(), end.scales()), end.value(), probe);
      double[] summit = laplace.fit().location();
      if (visit(summit, laplace.peak())) {
        return;
      }
      peaked = laplace.settled();
      if (peaked) {
        Mode mode = test(laplace.fit(), summit);
        mode.peaked = true;
        if (mode.bearsOut(laplace)) {
          modes.add(mode);
          return;
        }
        candidates.add(mode);
        spike = spikeOn(laplace, mode);
      } else if (laplace.fit().isDense()) {
        escapes.add(Rays.longestAxis(laplace.fit()));
      }
    }
    Mode best = bestWithMeanField(candidates, end, start);
    best.peaked = peaked && best.covers(candidates.get(0).summit);
    double[] travel = best.fit.location();
    Rows.addScaled(travel, -1, start, d);
    escapes.add(travel);
    Optional<Mode> same =
        modes.stream().filter(mode -> mode.covers(best.fit.location())).findFirst();
    same.ifPresentOrElse(mode -> mode.visits++, () -> modes.add(best));
    spike
        .filter(narrow -> narrow.fit.logDeterminant() < best.fit.logDeterminant() - 1)
        .ifPresent(modes::add);
    patience -= same.isPresent() ? 1 : d > Search.LARGEST_DENSE ? 0.5 : 0.25;
  }

  /**
   * A summit far above its fit may be a spike, too narrow for the first differences to have felt.
   */
  private Optional<Mode> spikeOn(Laplace laplace, Mode wide) {
    double excess = laplace.logMass() - wide.logMass;
    if (!(excess > 1 && excess < 30 * d)) {
      return Optional.empty();
    }
    Laplace closer =
        Laplace.at(wide.fit.scaled(Elementary.exp(-excess / d)), laplace.peak(), probe);
    return Optional.of(test(closer.fit(), closer.fit().location()))
        .filter(mode -> closer.settled() && mode.bearsOut(closer));
  }

  private Mode bestWithMeanField(List<Mode> candidates, Ascent end, double[] start) {
    MeanField meanField = new MeanField(d, rng, probe);
    candidates.add(test(meanField.fit(end.point(), end.scales()), end.point()));
    if (modes.isEmpty()) {
      // The end may lie too deep in a funnel to climb out of.
      double[] narrow = new double[d];
      Arrays.fill(narrow, 0.1);
      Affine fromStart = meanField.fit(start, narrow);
      Mode other = test(fromStart, fromStart.location());
      // It may also have found another mode, which must not take the place of this one.
      if (candidates.stream().allMatch(mode -> other.bound > mode.bound + 1)) {
        return other;
      }
    }
    return candidates.stream().max(Comparator.comparingDouble(mode -> mode.bound)).orElseThrow();
  }

  private Mode test(Affine fit, double[] summit) {
    return new Mode(fit, summit, rng, probe);
  }
}
