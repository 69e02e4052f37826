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

test_that("inside a future, the default threads keep within availableCores()", {
  skip_if_not_installed("future")
  most <- call_engine("version")$default_threads
  skip_if(most < 2, "one core")
  # What the engine is told in each command of a fit and its summary; 0 where it is left to choose.
  threads_given <- function(threads = NULL) {
    given <- NULL
    note <- function(arguments) given <<- c(given, max(0, arguments[["threads"]]))
    home <- asNamespace("coblock")
    suppressMessages({
      trace("call_engine", exit = bquote(if (command != "version") .(note)(arguments)),
        where = home, print = FALSE
      )
      summary(coblock::lbm_fit(diag(3), seed = 1, threads = threads, executor = FALSE))
      untrace("call_engine", where = home)
    })
    given
  }
  environment(threads_given) <- globalenv()
  in_future <- function(code) {
    globals <- list(threads_given = threads_given)
    future::value(future::future(substitute(code), substitute = FALSE, globals = globals))
  }
  before <- future::plan(future::multisession, workers = 2)
  on.exit(future::plan(before))
  expect_identical(in_future(threads_given()), c(1, 1, 1, 1))
  expect_identical(in_future(threads_given(2)), c(1, 2, 1, 1))
  raised <- in_future({
    threads_given()
    options(mc.cores = 2)
    threads_given()
  })
  expect_identical(raised, c(2, 2, 2, 2))
  expect_identical(threads_given(), c(0, 0, 0, 0))
})
