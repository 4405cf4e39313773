/** The parts of the benchmark against Stan and JAGS. Internal. */
package dev.lowvar.bench.speed;
