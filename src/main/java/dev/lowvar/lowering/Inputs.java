package dev.lowvar.lowering;

import dev.lowvar.data.Data;
import dev.lowvar.data.Field;
import tools.jackson.databind.node.MissingNode;

/**
 * What a request gives a model besides its text.
 *
 * @param quantities an object from name to expression, or absent
 * @param keep a list of variables or single elements to report, or absent for all
 * @param seed drives the random numbers of {@code transformed data}
 * @param interrupt called every few milliseconds of compiling; it throws to end it
 */
public record Inputs(Data data, Field quantities, Field keep, long seed, Runnable interrupt) {
  /** Data alone: every variable is reported, and nothing else. */
  public static Inputs of(Data data) {
    Field request = Field.root(MissingNode.getInstance());
    return new Inputs(data, request.get("quantities"), request.get("keep"), 0, () -> {});
  }

  public Inputs withData(Data other) {
    return new Inputs(other, quantities, keep, seed, interrupt);
  }
}
