/**
 * Special functions of one double at a time, in logs where tails matter. Each gives the same bits
 * on every run, and NaN outside its domain. Internal.
 */
package dev.lowvar.numeric.special;
