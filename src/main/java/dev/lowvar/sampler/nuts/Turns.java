package dev.lowvar.sampler.nuts;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * The generalised U-turn criterion (Betancourt 2017, appendix A.4.2) for a tree built leaf by leaf.
 * Each pair of subtrees is checked as a whole and, as in Stan, each with the other's nearest leaf.
 *
 * <p>A subtree's momenta sum to a difference of running sums, so only the leaves that open a
 * subtree still under way need a mark (Phan, Pradhan and Jankowiak 2019, appendix A).
 */
final class Turns implements Serializable {
  /** What is known where a subtree opens. */
  private static final class Mark implements Serializable {
    final double[] sumBefore;
    final double[] momentumBefore;
    final double[] momentum;

    Mark(int dimension) {
      sumBefore = new double[dimension];
      momentumBefore = new double[dimension];
      momentum = new double[dimension];
    }
  }

  private final double[] sum;
  private final double[] zero;
  private final List<Mark> marks = new ArrayList<>();

  Turns(int dimension) {
    sum = new double[dimension];
    zero = new double[dimension];
  }

  void start(double[] momentum) {
    copy(momentum, sum);
  }

  /** Notes the momentum from which the step to this leaf of the new subtree sets out. */
  void before(int leaf, double[] momentum) {
    if (leaf % 2 == 0) {
      int index = Integer.bitCount(leaf);
      if (index == marks.size()) {
        marks.add(new Mark(sum.length));
      }
      copy(sum, marks.get(index).sumBefore);
      copy(momentum, marks.get(index).momentumBefore);
    }
  }

  /** Adds a leaf, and says whether any subtree that it completes has turned. */
  boolean turnsAt(int leaf, double[] momentum) {
    double[] total = sum;
    for (int j = 0; j < total.length; j++) {
      total[j] += momentum[j];
    }
    int newest = Integer.bitCount(leaf >> 1);
    if (leaf % 2 == 0) {
      copy(momentum, marks.get(newest).momentum);
      return false;
    }
    if (pairTurns(marks.get(newest).momentum, momentum)) {
      return true;
    }
    for (int level = 1; level < Integer.numberOfTrailingZeros(~leaf); level++) {
      Mark left = marks.get(newest - level);
      if (turns(left.sumBefore, left.momentum, marks.get(newest - level + 1), momentum)) {
        return true;
      }
    }
    return false;
  }

  /** Whether the whole trajectory has turned, now that a new subtree runs out to {@code last}. */
  boolean trajectoryTurns(double[] first, double[] last) {
    return turns(zero, first, marks.get(0), last);
  }

  private static boolean pairTurns(double[] first, double[] last) {
    double atFirst = 0;
    double atLast = 0;
    for (int j = 0; j < first.length; j++) {
      double rho = first[j] + last[j];
      atFirst += rho * first[j];
      atLast += rho * last[j];
    }
    return !(atFirst > 0 && atLast > 0);
  }

  private boolean turns(double[] sumBefore, double[] first, Mark right, double[] last) {
    double[] total = sum;
    double[] sumAtJoin = right.sumBefore;
    double[] leftEnd = right.momentumBefore;
    double[] rightStart = right.momentum;
    double wholeFirst = 0;
    double wholeLast = 0;
    double leftFirst = 0;
    double leftLast = 0;
    double rightFirst = 0;
    double rightLast = 0;
    for (int j = 0; j < total.length; j++) {
      double whole = total[j] - sumBefore[j];
      double leftAndOne = sumAtJoin[j] - sumBefore[j] + rightStart[j];
      double rightAndOne = total[j] - sumAtJoin[j] + leftEnd[j];
      wholeFirst = Math.fma(whole, first[j], wholeFirst);
      wholeLast = Math.fma(whole, last[j], wholeLast);
      leftFirst = Math.fma(leftAndOne, first[j], leftFirst);
      leftLast = Math.fma(leftAndOne, rightStart[j], leftLast);
      rightFirst = Math.fma(rightAndOne, leftEnd[j], rightFirst);
      rightLast = Math.fma(rightAndOne, last[j], rightLast);
    }
    return !(wholeFirst > 0
        && wholeLast > 0
        && leftFirst > 0
        && leftLast > 0
        && rightFirst > 0
        && rightLast > 0);
  }

  private static void copy(double[] from, double[] to) {
    System.arraycopy(from, 0, to, 0, to.length);
  }
}
