package dev.lowvar.sampler.metropolis.control;

import dev.lowvar.sampler.metropolis.chain.Path;
import dev.lowvar.sampler.metropolis.chain.Tuning;
import java.io.Serializable;
import java.util.List;

/** One criterion's recursion, for one stage of warm-up. */
interface Controller extends Serializable {
  /** Learns from a path of each chain, and gives the tuning for the next. */
  Tuning update(List<Path> paths);

  /** The tuning at the averaged parameter. */
  Tuning result();
}
