skip_on_os("windows")

# A shell starts background jobs with the signal ignored, and newer versions of R leave it so.
heard <- tryCatch(
  {
    tools::pskill(Sys.getpid(), tools::SIGINT)
    Sys.sleep(1)
    FALSE
  },
  interrupt = function(condition) TRUE
)
skip_if_not(heard, "this process ignores Ctrl-C")

# Evaluates `work`, which would take hours, and sends this process Ctrl-C after `seconds`.
interrupt_after <- function(seconds, work) {
  system(sprintf("(sleep %s; kill -INT %d)", seconds, Sys.getpid()), wait = FALSE)
  setTimeLimit(elapsed = 60)
  on.exit(setTimeLimit())
  tryCatch(work, interrupt = function(condition) "interrupted")
}

y <- planted(shape = c(300, 200))$y
long_fit <- function(...) lbm_fit(y, search = "A0", runs = 1e5, seed = 1, threads = 2, ...)

test_that("an interrupt stops a fit or a sampler, and the next fit is unharmed", {
  skip_on_cran()
  expected <- lbm_fit(y, seed = 1)
  expect_identical(interrupt_after(0.5, long_fit()), "interrupted")
  expect_identical(interrupt_after(0.5, lbm_sample(y, iterations = 1e9, thin = 1e6)), "interrupted")
  expect_identical(lbm_fit(y, seed = 1), expected)
})

test_that("long work shows a bar on request, and short work none", {
  skip_on_cran()
  messages <- function(work) utils::capture.output(invisible(work), type = "message")
  expect_match(messages(interrupt_after(2, long_fit(progress = TRUE))), "[0-9]%", all = FALSE)
  expect_length(messages(lbm_fit(diag(2), progress = TRUE)), 0)
})
