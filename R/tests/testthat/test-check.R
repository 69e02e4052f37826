overdispersed <- function() {
  set.seed(1)
  matrix(stats::rnbinom(60 * 40, size = 0.5, mu = 0.5), 60)
}

test_that("one Poisson block is compared with its own mean", {
  y <- overdispersed()
  check <- lbm_check(lbm_fit(y, n_clusters = 1, seed = 1))
  expect_named(check, c("check", "observed", "expected", "ratio", "flagged", "verdict"))
  expect_equal(check$ratio[1], stats::var(c(y)) / mean(y))
  expect_equal(check$observed[2], sum(y == 0))
  expect_equal(check$ratio[3], stats::var(rowSums(y)) / mean(rowSums(y)))
  expect_identical(check$flagged[c(1, 2, 5)], c(TRUE, TRUE, FALSE))
  expect_identical(check$expected[5], NA_real_)
})

test_that("a summary warns of overdispersion under its title", {
  lines <- utils::capture.output(found <- print(summary(lbm_fit(overdispersed(), seed = 1))))
  expect_match(lines[2], "^Warning: The poisson model is too tight")
  expect_match(found$note, 'model = "negbin"', fixed = TRUE)
})

test_that("the votes pass", {
  fit <- lbm_fit(house_votes$y, seed = 1)
  expect_false(any(lbm_check(fit)$flagged))
  expect_null(summary(fit)$note)
})

test_that("only a fit can be checked", {
  expect_error(lbm_check(diag(2)), "lbm_fit")
})
