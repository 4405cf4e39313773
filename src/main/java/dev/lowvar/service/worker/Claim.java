package dev.lowvar.service.worker;

/**
 * A worker's right to run a job.
 *
 * @param fence the version of the job's task when it was picked; each later pick has a higher one
 * @param extension whether the job goes on from another
 * @param stalls the turns it has given up since its last checkpoint
 */
record Claim(
    String id,
    long fence,
    String owner,
    long seed,
    boolean extension,
    boolean resumed,
    int stalls) {}
