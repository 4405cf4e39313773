/**
 * The batch evaluator. A model is a graph of {@link dev.lowvar.graph.Node}s, with its requirements,
 * random draws and loops recorded by a {@link dev.lowvar.graph.Graph}. Its gradient is more nodes.
 * A {@link dev.lowvar.graph.Program} orders them and runs them on fixed kernels, many points at a
 * time. Each primitive has one file, with its rules for building, looping, differentiating and
 * running. Internal.
 */
package dev.lowvar.graph;
