# What the peers share: a task comes as a JSON file, and each run's estimates go to another.

arguments <- commandArgs(trailingOnly = TRUE)
task <- jsonlite::fromJSON(arguments[1])

# A peer is not charged for warm-up, so a stretch of one warm chain stands for a run of its own.
by_run <- function(draws, statistic, ...) {
  run <- rep(seq_len(task$runs), each = nrow(draws) / task$runs)
  do.call(rbind, lapply(split(seq_along(run), run), function(rows) {
    unname(apply(draws[rows, , drop = FALSE], 2, statistic, ...))
  }))
}

# As long as the time allows, since short runs miss a rare, slow visit to a tail and so look better
# than they are. The draws must fit in memory, and neighbouring runs must not be correlated.
run_length <- function(seconds_per_draw, draws_per_effective) {
  affordable <- task$seconds / seconds_per_draw / task$runs
  ceiling(max(min(affordable, 50000 / task$runs), 100, 20 * draws_per_effective))
}

draws_per_effective <- function(draws) nrow(draws) / min(apply(draws, 2, posterior::ess_mean))

report <- function(draws, seconds, ...) {
  answer <- list(
    seconds = seconds, sd = unname(apply(draws, 2, sd)), means = by_run(draws, mean),
    tails = cbind(by_run(draws, quantile, 0.025), by_run(draws, quantile, 0.975)), ...)
  jsonlite::write_json(answer, arguments[2], digits = NA, auto_unbox = TRUE)
}
