package dev.lowvar.graph;

import java.util.ArrayList;
import java.util.List;

/** Runs a {@link Scan}. The body has a frame of its own, which stays in the first-level cache. */
final class ScanStep implements Step {
  /** A row of the outer frame, which moves on by a stride with each iteration, and an inner row. */
  private record Link(int outer, int stride, int inner) {}

  private final Scan scan;
  private final int firstState;
  private final int state;
  private final Links shared;
  private final Links read;
  private final Links written;

  ScanStep(Scan scan, Site site) {
    this.scan = scan;
    Body body = scan.body();
    Program program = body.program();
    firstState = site.input(0).slot();
    state = site.result().slot() + site.node().size - body.next.size;
    List<Link> once = new ArrayList<>();
    List<Link> in = new ArrayList<>();
    List<Link> out = new ArrayList<>();
    int inner = program.inputSlot;
    for (int i = 0; i < body.next.size; i++) {
      in.add(new Link(state + i, 0, inner++));
      out.add(new Link(state + i, 0, program.outputSlots[i]));
    }
    for (int input = 1; input < site.inputs().size(); input++) {
      int size = body.operands.get(input - 1).leaf().size;
      int stride = scan.varies(input) ? size : 0;
      for (int i = 0; i < size; i++) {
        (stride > 0 ? in : once).add(new Link(site.input(input).slot() + i, stride, inner++));
      }
    }
    int column = site.result().slot();
    for (Node reported : body.reported) {
      for (int i = 0; i < reported.size; i++) {
        out.add(new Link(column + i, reported.size, program.outputSlots[out.size()]));
      }
      column += scan.count() * reported.size;
    }
    shared = new Links(once);
    read = new Links(in);
    written = new Links(out);
  }

  @Override
  public void run(Frame frame) {
    Activation body = frame.activation(scan.body());
    Frame inner = body.frame;
    shared.bind(frame, inner);
    read.bind(frame, inner);
    written.bind(frame, inner);
    int width = frame.width;
    frame.copy(frame.at(state), frame.at(firstState), scan.body().next.size);
    frame.blocks.move(frame.memory, shared.outer, inner.memory, shared.inner, width);
    for (int t = 0; t < scan.count(); t++) {
      frame.blocks.move(frame.memory, read.outer, inner.memory, read.inner, width);
      body.run();
      frame.blocks.move(inner.memory, written.inner, frame.memory, written.outer, width);
      read.advance();
      written.advance();
      inner.spend(read.outer.length + written.outer.length);
    }
  }

  /** The addresses of some links in the current iteration. */
  private final class Links {
    final int[] outer;
    final int[] inner;
    private final int[] strides;
    private final Link[] links;

    Links(List<Link> links) {
      this.links = links.toArray(Link[]::new);
      outer = new int[links.size()];
      inner = new int[links.size()];
      strides = new int[links.size()];
    }

    void bind(Frame outerFrame, Frame innerFrame) {
      int first = scan.backwards() ? scan.count() - 1 : 0;
      for (int i = 0; i < links.length; i++) {
        outer[i] = outerFrame.at(links[i].outer + first * links[i].stride);
        inner[i] = innerFrame.at(links[i].inner);
        strides[i] = (scan.backwards() ? -1 : 1) * links[i].stride * outerFrame.width;
      }
    }

    void advance() {
      for (int i = 0; i < outer.length; i++) {
        outer[i] += strides[i];
      }
    }
  }
}
