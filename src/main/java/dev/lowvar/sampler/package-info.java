/** The sampling algorithms, a package for each family, and what they share. Internal. */
package dev.lowvar.sampler;
