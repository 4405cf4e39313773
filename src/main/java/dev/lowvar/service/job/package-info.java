/** Jobs as their owners see them: submitting, waiting, listing, cancelling, deleting. Internal. */
package dev.lowvar.service.job;
