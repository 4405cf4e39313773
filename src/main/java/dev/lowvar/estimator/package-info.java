/** Accumulators that watch a sampler's steps and give means with errors. Internal. */
package dev.lowvar.estimator;
