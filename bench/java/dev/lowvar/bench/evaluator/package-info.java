/** The benchmarks behind {@code bench/run Evaluator}. Internal. */
package dev.lowvar.bench.evaluator;
