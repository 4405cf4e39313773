# JAGS with its block samplers on a logistic regression: Rscript jags.R TASK.json ANSWER.json.

source("runs.R")
rjags::load.module("glm", quiet = TRUE)

program <- "model {
  intercept ~ dnorm(0, 1)
  for (k in 1:K) { beta[k] ~ dnorm(0, 1) }
  for (n in 1:N) { y[n] ~ dbern(ilogit(intercept + inprod(X[n, ], beta))) }
}"
model <- rjags::jags.model(
  textConnection(program), task$data, n.adapt = 100, quiet = TRUE,
  inits = list(.RNG.name = "base::Mersenne-Twister", .RNG.seed = 1))

timed_draws <- function(count) {
  time <- system.time(
    chain <- rjags::coda.samples(model, c("intercept", "beta"), count, progress.bar = "none"))
  list(draws = as.matrix(chain)[, task$names], seconds = time[["user.self"]] + time[["sys.self"]])
}

invisible(timed_draws(50))
pilot <- timed_draws(200)
main <- timed_draws(task$runs * run_length(pilot$seconds / 200, draws_per_effective(pilot$draws)))
report(main$draws, main$seconds, version = paste("JAGS", rjags::jags.version()))
