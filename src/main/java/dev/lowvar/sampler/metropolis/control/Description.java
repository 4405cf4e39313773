package dev.lowvar.sampler.metropolis.control;

import dev.lowvar.proposal.Affine;
import dev.lowvar.sampler.metropolis.chain.Kernel;
import dev.lowvar.sampler.metropolis.chain.Tuning;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A tuning in the user's terms, as it appears among the diagnostics. */
public record Description(Map<String, Object> fields) implements Serializable {
  private static final int LARGEST_SHOWN = 10;

  public static Description of(Tuning tuning) {
    Map<String, Object> fields = new LinkedHashMap<>();
    if (tuning.kernels().size() > 1) {
      fields.put("stepSizes", tuning.kernels().stream().map(Kernel::step).toList());
      fields.put("weights", Arrays.stream(tuning.weights()).boxed().toList());
    } else {
      fields.put("stepSize", tuning.kernel(0).step());
      if (tuning.dimension() <= LARGEST_SHOWN) {
        fields.put("proposalCovariance", covariance(tuning));
      }
    }
    return new Description(fields);
  }

  /** Of a single kernel, in the target's unconstrained coordinates. */
  private static List<List<Double>> covariance(Tuning tuning) {
    Kernel kernel = tuning.kernel(0);
    Affine shape = kernel.shape();
    Affine map = shape == null ? tuning.frame() : tuning.refined(shape).frame();
    List<List<Double>> rows = new ArrayList<>();
    for (double[] row : map.covariance()) {
      rows.add(Arrays.stream(row).map(v -> v * kernel.step() * kernel.step()).boxed().toList());
    }
    return rows;
  }
}
