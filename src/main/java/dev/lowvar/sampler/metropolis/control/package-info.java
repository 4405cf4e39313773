/**
 * Tuning by stochastic approximation (Andrieu and Robert, "Controlled MCMC for Optimal Sampling").
 * Internal.
 */
package dev.lowvar.sampler.metropolis.control;
