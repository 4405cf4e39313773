/**
 * Control variates from the Poisson equation (Alexopoulos, Dellaportas and Titsias, "Variance
 * Reduction for Metropolis-Hastings Samplers"). Internal.
 */
package dev.lowvar.sampler.metropolis.poisson;
