package dev.lowvar.stream;

/** Whole periods of completely uniformly distributed generators, as 32-bit fractions. */
final class Generators {
  /** Harase (2021), from m = 10 on: the step, then the taps of the recurrence. */
  private static final int[][] HARASE = {
    {70, 0, 6, 7, 9},
    {179, 0, 1, 4, 7, 8, 10},
    {146, 0, 1, 2, 3, 4, 7, 10, 11},
    {139, 0, 1, 2, 4, 8, 10, 11, 12},
    {5192, 0, 2, 4, 5, 7, 8, 9, 10, 12, 13},
    {1028, 0, 1, 3, 4, 7, 8, 9, 11, 13, 14},
    {12749, 0, 1, 3, 5, 6, 7, 8, 9, 12, 15},
    {20984, 0, 2, 3, 4, 9, 11, 12, 16},
    {72349, 0, 1, 3, 5, 6, 8, 10, 14, 15, 17},
    {92609, 0, 2, 3, 5, 6, 7, 8, 12, 13, 16},
    {226826, 0, 1, 2, 4, 6, 8, 9, 10, 13, 14, 15, 18}
  };

  /** Chen, Matsumoto, Nishimura and Owen (2012), laid out likewise. */
  private static final int[][] CHEN = {
    {115, 0, 3},
    {291, 0, 2},
    {172, 0, 1, 4, 6},
    {267, 0, 1, 3, 4},
    {332, 0, 1, 3, 5},
    {388, 0, 1},
    {283, 0, 2, 3, 5},
    {514, 0, 3},
    {698, 0, 7},
    {706, 0, 1, 2, 5},
    {1304, 0, 3}
  };

  /** The largest prime below 2^m and a primitive root, as Tribble and Owen (2008) use them. */
  private static final int[][] CONGRUENTIAL = {
    {1021, 65},
    {2039, 995},
    {4093, 209},
    {8191, 884},
    {16381, 572},
    {32749, 219},
    {65521, 17364},
    {131071, 43165},
    {262139, 92717},
    {524287, 283741},
    {1048573, 380985}
  };

  private Generators() {}

  static int[] harase(int m) {
    return tausworthe(m, HARASE[m - Stream.LOWEST_LEVEL], Integer.SIZE);
  }

  static int[] chen(int m) {
    return tausworthe(m, CHEN[m - Stream.LOWEST_LEVEL], m);
  }

  static int modulus(int m) {
    return CONGRUENTIAL[m - Stream.LOWEST_LEVEL][0];
  }

  static int[] congruential(int m) {
    int modulus = modulus(m);
    int[] outputs = new int[modulus - 1];
    long state = 1;
    for (int i = 0; i < outputs.length; i++) {
      outputs[i] = (int) ((state << Integer.SIZE) / modulus);
      state = state * CONGRUENTIAL[m - Stream.LOWEST_LEVEL][1] % modulus;
    }
    return outputs;
  }

  /** Output i is the leading bits of the shift register's sequence from place i * step on. */
  private static int[] tausworthe(int m, int[] parameters, int bits) {
    int period = (1 << m) - 1;
    int taps = 0;
    for (int i = 1; i < parameters.length; i++) {
      taps |= 1 << (m - 1 - parameters[i]);
    }
    int[] windows = new int[period];
    int window = period;
    for (int start = m - Integer.SIZE; start < period; start++) {
      if (start >= 0) {
        windows[start] = window;
      }
      window = (window << 1) | (Integer.bitCount(window & taps) & 1);
    }
    int[] outputs = new int[period];
    for (int i = 0; i < period; i++) {
      outputs[i] =
          windows[(int) ((long) i * parameters[0] % period)] & (-1 << (Integer.SIZE - bits));
    }
    return outputs;
  }
}
