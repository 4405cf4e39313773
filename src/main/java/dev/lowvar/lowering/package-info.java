/**
 * Turns a checked program and its data into a target. The program is run once with concrete data
 * and symbolic parameters; what cannot be computed yet is left as an operation graph. Internal.
 */
package dev.lowvar.lowering;
