/**
 * The No-U-Turn sampler. Chains move in the whitened coordinates of a shared metric and ask for one
 * gradient at a time, so that they fill the evaluator's lanes whatever their trees do. Internal.
 */
package dev.lowvar.sampler.nuts;
