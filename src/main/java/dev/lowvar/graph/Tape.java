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

  /** For the result and each operand of each site, 1 if it moves on with the tile. */
  private final byte[] moves;

  /** Of each site; kept here to spare a tile three reads that may miss the cache. */
  private final int size;

  private int version;
  private int firstRow;

  Tape(List<Site> sites) {
    this.sites = sites;
    size = sites.get(0).node().size;
    operands = new Operands[sites.size()];
    Arrays.setAll(operands, i -> new Operands());
    loops = new Blocks.Loop[sites.size()];
    moves = new byte[4 * sites.size()];
  }

  @Override
  public void run(Frame frame) {
    if (frame.version != version) {
      bind(frame);
    } else if (frame.firstRow != firstRow) {
      advance(frame);
    }
    double[] memory = frame.memory;
    for (int i = 0; i < loops.length; i++) {
      loops[i].run(memory, operands[i]);
    }
  }

  private void advance(Frame frame) {
    int shift = (frame.firstRow - firstRow) * frame.width;
    int length = frame.rows(size) * frame.width;
    firstRow = frame.firstRow;
    for (int i = 0; i < operands.length; i++) {
      Operands at = operands[i];
      at.length = length;
      at.result += shift * moves[4 * i];
      at.a += shift * moves[4 * i + 1];
      at.b += shift * moves[4 * i + 2];
      at.c += shift * moves[4 * i + 3];
    }
  }

  private void bind(Frame frame) {
    version = frame.version;
    firstRow = frame.firstRow;
    for (int i = 0; i < loops.length; i++) {
      Site site = sites.get(i);
      Node node = site.node();
      int second = node.inputs.length / 2;
      int third = node.inputs.length - 1;
      loops[i] = frame.loop(((Elementwise) node.operation).kind());
      Operands at = operands[i];
      at.result = frame.inTile(site.result());
      at.length = frame.rows(node) * frame.width;
      at.a = address(frame, site, 0);
      at.b = address(frame, site, second);
      at.c = address(frame, site, third);
      at.aMask = mask(frame, site, 0);
      at.bMask = mask(frame, site, second);
      at.cMask = mask(frame, site, third);
      moves[4 * i] = moves(site.result(), -1);
      moves[4 * i + 1] = moves(site.input(0), at.aMask);
      moves[4 * i + 2] = moves(site.input(second), at.bMask);
      moves[4 * i + 3] = moves(site.input(third), at.cMask);
    }
  }

  private static byte moves(Place place, int mask) {
    return (byte) (mask < 0 && !place.tileOnly() ? 1 : 0);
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
