/**
 * Importance sampling from a chain's proposals (Schuster and Klebanov, "Markov Chain Importance
 * Sampling"). Internal.
 */
package dev.lowvar.sampler.metropolis.importance;
