/** Uploaded datasets. Internal. */
package dev.lowvar.service.dataset;
