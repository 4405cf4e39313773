/**
 * The kernels of {@code numeric} on the Vector API, loaded by reflection when its module is
 * present.
 *
 * <p>Only one-line methods here take or return a vector, and every operator is a constant.
 * Otherwise the JIT may keep vectors on the heap, which is a hundred times slower; hence the
 * repeated loops. Internal.
 */
package dev.lowvar.numeric.vector;
