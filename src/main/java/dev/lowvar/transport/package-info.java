/** A change of coordinates, learnt from draws, that straightens funnels and curves. Internal. */
package dev.lowvar.transport;
