/** A job's draws: how they are stored, and the forms in which they are streamed. Internal. */
package dev.lowvar.service.draws;
