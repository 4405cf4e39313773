package dev.lowvar.graph;

import dev.lowvar.numeric.Blocks;
import dev.lowvar.numeric.Operands;
import java.util.Arrays;
import java.util.List;

/** Runs consecutive elementwise nodes, with their addresses worked out ahead. */
final class Tape implements Step {
  private final List<Site> sites;
  private final Operands[] operands;
  private final Blocks.Loop[] loops;
  private int width;
  private int firstRow;

  Tape(List<Site> sites) {
    this.sites = sites;
    operands = new Operands[sites.size()];
    Arrays.setAll(operands, i -> new Operands());
    loops = new Blocks.Loop[sites.size()];
  }

  @Override
  public void run(Frame frame) {
    if (frame.width != width || frame.firstRow != firstRow) {
      bind(frame);
    }
    double[] memory = frame.memory;
    for (int i = 0; i < loops.length; i++) {
      loops[i].run(memory, operands[i]);
    }
  }

  private void bind(Frame frame) {
    width = frame.width;
    firstRow = frame.firstRow;
    for (int i = 0; i < loops.length; i++) {
      Site site = sites.get(i);
      Node node = site.node();
      int second = node.inputs.length / 2;
      int third = node.inputs.length - 1;
      loops[i] = frame.loop(((Elementwise) node.operation).kind());
      Operands at = operands[i];
      at.result = frame.inTile(site.result());
      at.length = frame.rows(node) * width;
      at.a = address(frame, site, 0);
      at.b = address(frame, site, second);
      at.c = address(frame, site, third);
      at.aMask = mask(frame, site, 0);
      at.bMask = mask(frame, site, second);
      at.cMask = mask(frame, site, third);
    }
  }

  /** With {@link #mask}, an operand as {@link Operands} describes it. */
  static int address(Frame frame, Site site, int input) {
    Place place = site.input(input);
    return site.node().inputs[input].size == 1 ? frame.at(place) : frame.inTile(place);
  }

  static int mask(Frame frame, Site site, int input) {
    return site.node().inputs[input].size == 1 ? frame.width - 1 : -1;
  }
}
