# The chance of O-ring damage at 31 F, with the packages curl and jsonlite.
# Run: Rscript examples/oring.R
# LOWVAR_URL and LOWVAR_KEY name another service than http://localhost:8080.

# Gives the reply's text; with a request, posts it as JSON.
lowvar <- function(path, request = NULL) {
  handle <- curl::new_handle()
  headers <- list("Content-Type" = "application/json", Prefer = "wait=60")
  if (nzchar(Sys.getenv("LOWVAR_KEY"))) {
    headers$Authorization <- paste("Bearer", Sys.getenv("LOWVAR_KEY"))
  }
  curl::handle_setheaders(handle, .list = headers)
  if (!is.null(request)) {
    # jsonlite rounds to four decimals unless told otherwise.
    json <- jsonlite::toJSON(request, auto_unbox = TRUE, digits = NA, na = "null")
    curl::handle_setopt(handle, postfields = json)
  }
  url <- paste0(Sys.getenv("LOWVAR_URL", "http://localhost:8080"), path)
  reply <- curl::curl_fetch_memory(url, handle)
  text <- rawToChar(reply$content)
  Encoding(text) <- "UTF-8"
  if (reply$status_code >= 400) stop(jsonlite::fromJSON(text)$detail)
  text
}

flights <- read.csv("examples/oring.csv")
job <- jsonlite::fromJSON(lowvar("/v1/jobs", list(
  target = list(
    model = "logistic-regression",
    data = as.list(flights),
    options = list(response = "damaged", predict = data.frame(temperature = 31))
  ),
  seed = 1
)))
while (is.null(job$finishedAt)) {
  job <- jsonlite::fromJSON(lowvar(paste0("/v1/jobs/", job$id)))
}
if (job$status != "succeeded") stop(job$status, ": ", job$error$detail)

writeLines(c(paste("Verdict:", job$result$verdict), job$result$warnings$message))
quantities <- job$result$quantities
print(quantities[c("name", "mean", "mcse", "sd")])
damage <- quantities[quantities$name == "prediction[1]", ]
cat(sprintf("P(damage at 31 F) = %.5f +- %.5f\n", damage$mean, damage$mcse))

draws <- read.csv(text = lowvar(paste0("/v1/jobs/", job$id, "/draws")), check.names = FALSE)
cat(sprintf("P(cold raises the risk) = %.3f\n", mean(draws[["beta[1]"]] < 0)))
