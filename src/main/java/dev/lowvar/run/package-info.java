/** A whole run: reading the request, stopping, checkpoints, judging and the result. Internal. */
package dev.lowvar.run;
