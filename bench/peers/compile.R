# Compiles a Stan program once and keeps the model in a cache directory.

# Stan 2.21 writes `array[N] real x` as `real x[N]`, and `array[] real` as `real[]`.
old_array_syntax <- function(code) {
  code <- gsub("//[^\n]*", "", code)
  code <- gsub("array\\[(,*)\\]\\s+(\\w+)", "\\2[\\1]", code, perl = TRUE)
  gsub("array(\\[[^]]+\\])\\s+(\\w+(?:<[^>]*>)?(?:\\[[^]]*\\])?)\\s+(\\w+)", "\\2 \\3\\1", code,
       perl = TRUE)
}

# The value of make(), stored under a hash of the key's lines.
cached <- function(cache, key, make) {
  lines <- tempfile()
  writeLines(key, lines)
  stored <- file.path(cache, paste0(tools::md5sum(lines), ".rds"))
  if (file.exists(stored)) return(readRDS(stored))
  # A model cannot be read back in the session that compiled it.
  value <- make()
  dir.create(cache, showWarnings = FALSE, recursive = TRUE)
  saveRDS(value, stored)
  value
}

compiled_model <- function(program, cache, avx) {
  compiler_flags <- paste(c("-O3 -march=native", if (!avx) "-mno-avx", "-g0 -w"), collapse = " ")
  code <- old_array_syntax(trimws(program, "right"))
  cached(cache, c(code, compiler_flags, format(packageVersion("rstan"))), function() {
    makevars <- tempfile()
    writeLines(paste0(c("CXX14FLAGS=", "CXX17FLAGS="), compiler_flags), makevars)
    Sys.setenv(R_MAKEVARS_USER = makevars)
    rstan::stan_model(model_code = code, boost_lib = "/usr/include")
  })
}
