/**
 * From a request to a target: the three target forms, and the built-in models, each a Stan program
 * with data prepared for it. Internal.
 */
package dev.lowvar.model;
