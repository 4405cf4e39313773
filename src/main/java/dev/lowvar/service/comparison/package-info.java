/** Comparing jobs' models by their evidence. Internal. */
package dev.lowvar.service.comparison;
