package dev.lowvar.sampler.nuts;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lowvar.stream.Rng;
import org.junit.jupiter.api.Test;

class TurnsTest {
  private static final int LEAVES = 64;

  @Test
  void agreesWithTheRecursiveDefinition() {
    Rng rng = new Rng(1);
    int[] turnsOfSize = new int[2 * LEAVES + 1];
    for (int trial = 0; trial < 3000; trial++) {
      // Momenta 0 to LEAVES - 1 are the old tree; the rest are the new subtree.
      double[][] momenta = wandering(rng, 0.02 + 0.6 * rng.uniform() * rng.uniform());
      Turns turns = new Turns(3);
      turns.start(sum(momenta, 0, LEAVES));
      boolean turned = false;
      for (int leaf = 0; leaf < LEAVES && !turned; leaf++) {
        int end = LEAVES + leaf + 1;
        for (int size = 2; (leaf + 1) % size == 0 && !turned; size *= 2) {
          turned = turns(momenta, end - size, end);
          turnsOfSize[size] += turned ? 1 : 0;
        }
        turns.before(leaf, momenta[end - 2]);
        assertEquals(turned, turns.turnsAt(leaf, momenta[end - 1]));
      }
      if (!turned) {
        turned = turns(momenta, 0, 2 * LEAVES);
        turnsOfSize[2 * LEAVES] += turned ? 1 : 0;
        assertEquals(turned, turns.trajectoryTurns(momenta[0], momenta[2 * LEAVES - 1]));
      }
    }
    for (int size = 2; size <= 2 * LEAVES; size *= 2) {
      assertTrue(turnsOfSize[size] > 10, "turns of size " + size);
    }
  }

  private static double[][] wandering(Rng rng, double pace) {
    double[][] momenta = rng.normals(2 * LEAVES, 3);
    for (int i = 1; i < momenta.length; i++) {
      for (int j = 0; j < 3; j++) {
        momenta[i][j] = Math.sqrt(1 - pace * pace) * momenta[i - 1][j] + pace * momenta[i][j];
      }
    }
    return momenta;
  }

  private static boolean turns(double[][] momenta, int from, int to) {
    int middle = (from + to) / 2;
    return spanTurns(momenta, from, to)
        || spanTurns(momenta, from, middle + 1)
        || spanTurns(momenta, middle - 1, to);
  }

  private static boolean spanTurns(double[][] momenta, int from, int to) {
    double[] rho = sum(momenta, from, to);
    return Tables.dot(rho, momenta[from]) <= 0 || Tables.dot(rho, momenta[to - 1]) <= 0;
  }

  private static double[] sum(double[][] momenta, int from, int to) {
    double[] sum = new double[3];
    for (int i = from; i < to; i++) {
      for (int j = 0; j < 3; j++) {
        sum[j] += momenta[i][j];
      }
    }
    return sum;
  }
}
