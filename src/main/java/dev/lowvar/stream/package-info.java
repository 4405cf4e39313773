/**
 * The numbers that drive samplers: pseudo-random, or completely uniformly distributed (CUD).
 * Internal.
 */
package dev.lowvar.stream;
