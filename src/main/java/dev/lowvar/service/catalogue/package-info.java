/** What this service offers: its models, samplers, version and limits. Internal. */
package dev.lowvar.service.catalogue;
