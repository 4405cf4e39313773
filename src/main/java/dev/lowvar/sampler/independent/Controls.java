package dev.lowvar.sampler.independent;

import dev.lowvar.proposal.Component;
import dev.lowvar.proposal.Proposal;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * A control for each quantity.
 *
 * @param surrogates how many of them only approximate their quantity
 */
record Controls(Frame frame, List<Control> each, int surrogates) implements Serializable {
  /** Learns them from the quantities alone, which costs no evaluation of the likelihood. */
  static Controls find(Probes probes, int quantities) {
    Control[] controls = new Control[quantities];
    Arrays.fill(controls, Control.NONE);
    int[] left = new ClosedForms(probes, controls.length).recognise(controls);
    Surrogates.fit(probes, left, controls);
    return new Controls(probes.frame, List.of(controls), left.length);
  }

  /** E_q F~ of each quantity. */
  double[] means(Proposal proposal) {
    double[] means = new double[each.size()];
    for (Component component : proposal.components()) {
      Form.Law law = frame.law(component);
      Arrays.setAll(means, k -> means[k] + component.weight() * each.get(k).mean(law));
    }
    return means;
  }

  double work() {
    return each.stream().mapToDouble(Control::work).sum();
  }
}
