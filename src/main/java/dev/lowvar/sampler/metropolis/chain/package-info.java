/** Metropolis and Langevin chains that advance side by side, and their kernels. Internal. */
package dev.lowvar.sampler.metropolis.chain;
