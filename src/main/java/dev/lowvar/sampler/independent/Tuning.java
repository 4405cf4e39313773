package dev.lowvar.sampler.independent;

import dev.lowvar.proposal.Proposal;
import java.io.Serializable;

/**
 * What warm-up hands to all replicates. Given it they are independent.
 *
 * @param controlMeans E_q F~ under the proposal
 * @param origin a typical value of each quantity, from which its sums are measured
 * @param modes those that the search found before warm-up
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
record Tuning(
    Proposal proposal,
    String adaptation,
    Controls controls,
    double[] controlMeans,
    double[] origin,
    Outskirts outskirts,
    Proposal modes)
    implements Serializable {}
