/** Compiling users' targets within a request, and evaluating them at given points. Internal. */
package dev.lowvar.service.target;
