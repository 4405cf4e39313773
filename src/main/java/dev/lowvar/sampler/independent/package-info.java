/**
 * Adaptive independent Metropolis with control variates (Liu, Dellaportas and Titsias, "Variance
 * Reduction for the Independent Metropolis Sampler"), whose equations the comments cite. Internal.
 */
package dev.lowvar.sampler.independent;
