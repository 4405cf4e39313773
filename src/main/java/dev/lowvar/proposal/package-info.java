/** Distributions that approximate a posterior, and how they are found. Internal. */
package dev.lowvar.proposal;
