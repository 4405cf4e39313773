/** Random-walk and Langevin samplers: their options, their run and its summary. Internal. */
package dev.lowvar.sampler.metropolis;
