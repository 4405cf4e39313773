/** The REST service, by feature: the only part that knows Spring. Internal. */
package dev.lowvar.service;
