/** Checks on what a sampler produced, and the warnings they raise. Internal. */
package dev.lowvar.diagnostic;
