package dev.lowvar.graph;

/**
 * Where a node's rows lie in a frame.
 *
 * @param slot the first row
 * @param tileOnly whether only the rows of the current tile are kept
 */
record Place(int slot, boolean tileOnly) {}
