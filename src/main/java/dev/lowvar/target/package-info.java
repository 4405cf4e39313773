/**
 * What a sampler sees of a model: a log density on unconstrained space, evaluated a batch of points
 * at a time. Internal.
 */
package dev.lowvar.target;
