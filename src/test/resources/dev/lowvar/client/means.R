# Reads both CSV forms with no options. Prints: reader, quantity, mean, the mean's error.
files <- commandArgs(trailingOnly = TRUE)

report <- function(reader, name, chain_means) {
  cat(reader, name, mean(chain_means), sd(chain_means) / sqrt(length(chain_means)))
  cat("\n")
}

table <- read.csv(files[1])
for (name in setdiff(names(table), c("chain", "draw"))) {
  # R turns m[1,2] into m.1.2.
  original <- sub("[.](\\d)[.](\\d)[.]$", "[\\1,\\2]", name)
  report("read.csv", original, tapply(table[[name]], table$chain, mean))
}

fit <- rstan::read_stan_csv(unzip(files[2], exdir = tempfile()))
draws <- rstan::extract(fit, permuted = FALSE)
for (name in setdiff(dimnames(draws)$parameters, "lp__")) {
  report("read_stan_csv", name, colMeans(draws[, , name]))
}
