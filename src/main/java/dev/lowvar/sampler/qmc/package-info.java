/** Multiple-proposal quasi-MCMC (Schwedes and Calderhead 2018), the method mp-qmcmc. Internal. */
package dev.lowvar.sampler.qmc;
