/**
 * Elementary and special functions, and the loops that run them over many points. A plain loop and
 * its vector form give the same bits. Internal.
 */
package dev.lowvar.numeric;
