# Stan's NUTS on one posterior: Rscript stan.R TASK.json ANSWER.json, from this directory.

source("compile.R")
source("runs.R")

model <- compiled_model(task$program, task$cache, task$avx)

# The best of several climbs, so that Stan loses nothing to a poor start.
density <- suppressMessages(rstan::sampling(model, task$data, chains = 0))
set.seed(1)
climbs <- lapply(1:8, function(climb) {
  try(silent = TRUE, optim(
    runif(rstan::get_num_upars(density), -1, 1),
    function(x) tryCatch(-rstan::log_prob(density, x), error = function(rejected) Inf),
    function(x) -rstan::grad_log_prob(density, x), method = "BFGS"))
})
climbs <- Filter(is.list, climbs)
start <- rstan::constrain_pars(density, climbs[[which.min(sapply(climbs, `[[`, "value"))]]$par)

run_chain <- function(metric, draws, seed) {
  suppressWarnings(rstan::sampling(
    model, task$data, chains = 1, warmup = 600, iter = 600 + draws, seed = seed, refresh = 0,
    init = list(start), save_warmup = FALSE, control = list(metric = metric)))
}

# Stan 2.21 times itself with clock(), which is CPU time.
sampling_seconds <- function(fit) rstan::get_elapsed_time(fit)[1, "sample"]

# A pilot picks the metric. It is kept with the compiled model, being as slow as the compiler.
pilot <- cached(task$cache, c(model@model_code, task$name), function() {
  # With 500 parameters the dense pilot runs for minutes: warm-up has too few draws to fit it.
  metrics <- c("diag_e", if (length(task$names) <= 200) "dense_e")
  trials <- lapply(metrics, function(metric) {
    fit <- run_chain(metric, 500, 1)
    list(metric = metric, per_draw = sampling_seconds(fit) / 500,
         per_effective = draws_per_effective(as.matrix(fit)[, task$names]))
  })
  trials[[which.min(sapply(trials, function(trial) trial$per_draw * trial$per_effective))]]
})

fit <- run_chain(pilot$metric, task$runs * run_length(pilot$per_draw, pilot$per_effective), 2)
everything <- as.matrix(fit)
draws <- everything[, task$names]

# First-order control variates (Mira, Solgi and Imparato 2013). Stan has these gradients already,
# so neither they nor the regression are charged, and the whole chain fits the coefficients.
scores <- t(apply(everything[, colnames(everything) != "lp__"], 1, function(draw) {
  point <- start
  ends <- cumsum(lengths(start))
  for (i in seq_along(start)) point[[i]][] <- draw[(ends[i] - length(start[[i]]) + 1):ends[i]]
  rstan::grad_log_prob(fit, rstan::unconstrain_pars(fit, point))
}))
slopes <- qr.coef(qr(cbind(1, scores)), draws)[-1, ]

report(
  draws, sampling_seconds(fit), controlled = by_run(draws - scores %*% slopes, mean),
  gradients = sum(rstan::get_num_leapfrog_per_iteration(fit)), setting = paste0(pilot$metric, if (!task$avx) ", no AVX"),
  version = paste("Stan", rstan::stan_version()))
