votes <- house_votes$y
y <- planted()$y
fit <- function(...) lbm_fit(votes, search = "A3", runs = 5, seed = 1, ...)

test_that("a future plan's workers do the runs and give the same bits", {
  skip_if_not_installed("future")
  local <- list(fit(), short_sample(y, chains = 3))
  before <- future::plan(future::multisession, workers = 2)
  on.exit(future::plan(before))
  workers_with_coblock <- function() {
    ask <- function(i) future::future(isNamespaceLoaded("coblock"), globals = FALSE)
    sum(unlist(future::value(lapply(1:2, ask))))
  }
  expect_identical(fit(executor = FALSE), local[[1]])
  expect_identical(workers_with_coblock(), 0L)
  expect_identical(list(fit(), short_sample(y, chains = 3)), local)
  expect_gte(workers_with_coblock(), 1L)
  expect_refusal(fit(alpha = -1), "alpha")
})

test_that("forked workers can fit after their parent has used threads", {
  skip_on_os("windows")
  expected <- fit(threads = 2)
  forked <- parallel::mclapply(1:2, function(i) fit(threads = 2), mc.cores = 2)
  expect_identical(forked, list(expected, expected))
})

test_that("the default number of threads respects CRAN's limit and OMP_NUM_THREADS", {
  skip_on_os("windows")
  code <- "cat(coblock:::call_engine('version')$default_threads)"
  expect_lte(as.integer(in_new_process(code, "_R_CHECK_LIMIT_CORES_=TRUE")), 2)
  expect_identical(in_new_process(code, "OMP_NUM_THREADS=1"), "1")
})
