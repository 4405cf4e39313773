/**
 * Stan's operators, functions, distributions and constraints, each written as graph operations, so
 * that data-only parts fold and gradients follow. {@link dev.lowvar.library.Library} is the
 * registry. Internal.
 */
package dev.lowvar.library;
