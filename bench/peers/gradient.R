# Times Stan's value and gradient: Rscript gradient.R TASK.json, from this directory.
# It prints the gradient at the task's point, and then CPU microseconds for each line it reads.

source("compile.R")

task <- jsonlite::fromJSON(commandArgs(trailingOnly = TRUE)[1])
model <- compiled_model(task$program, task$cache, avx = TRUE)
density <- suppressMessages(rstan::sampling(model, task$data, chains = 0))
start <- rstan::constrain_pars(density, task$point)

# Static HMC with long paths does next to nothing but take gradients, all in C++.
# A power of two keeps the number of steps exact. Stan 2.21 times itself with clock(), in CPU time.
steps <- 512
step_size <- 2^-12
paths <- 4
microseconds <- function() {
  fit <- rstan::sampling(
    model, task$data, algorithm = "HMC", chains = 1, warmup = 0, iter = paths, seed = 1,
    refresh = 0, init = list(start), control = list(
      adapt_engaged = FALSE, stepsize = step_size, int_time = steps * step_size))
  stopifnot(rstan::get_sampler_params(fit)[[1]][, "stepsize__"] == step_size)
  1e6 * rstan::get_elapsed_time(fit)[1, "sample"] / (paths * (steps + 1))
}

answer <- function(numbers) {
  writeLines(paste("answer", jsonlite::toJSON(numbers, digits = NA, auto_unbox = TRUE)))
  flush(stdout())
}

answer(as.vector(rstan::grad_log_prob(density, task$point)))
requests <- file("stdin", "r")
while (length(readLines(requests, 1)) > 0) answer(suppressWarnings(microseconds()))
