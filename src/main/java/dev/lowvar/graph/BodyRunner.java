package dev.lowvar.graph;

/** Runs the iterations of a {@link Body} in one frame, for all the legs of its scan. */
interface BodyRunner {
  static BodyRunner of(Body body, Frame frame) {
    return ScalarRunner.fits(body) ? new ScalarRunner(body) : new FramedRunner(body, frame);
  }

  /** The scan's {@link Operation#scratch} rows begin at the last argument. */
  void run(Frame frame, int count, Track[] leaves, Track[] outputs, int scratch);
}
