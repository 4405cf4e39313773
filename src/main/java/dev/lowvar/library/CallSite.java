package dev.lowvar.library;

import dev.lowvar.graph.Graph;

/**
 * Where a call is recorded.
 *
 * @param place the caller's own note of the place in the program; it comes back in each {@link
 *     Rule}
 */
public record CallSite(Graph graph, Object place) {}
