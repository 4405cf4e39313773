/** The default method, which picks a sampler to suit the target. Internal. */
package dev.lowvar.sampler.auto;
