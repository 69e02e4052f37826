test_that("one seed gives one result on any number of threads", {
  for (search in c("auto", "A3")) {
    fit <- function(...) lbm_fit(house_votes$y, search = search, seed = 2^53 - 1, ...)
    expect_identical(fit(threads = 1), fit(threads = 2))
  }
})

test_that("set.seed() decides a seed that is not given, and the fit records it", {
  fit <- function(...) lbm_fit(house_votes$y, search = "A1", ...)
  set.seed(1)
  first <- fit()
  second <- fit()
  set.seed(1)
  expect_identical(fit(), first)
  expect_false(identical(second$run_icls, first$run_icls))
  expect_identical(fit(seed = first$seed), first)
})

test_that("a given seed leaves R's generator alone", {
  set.seed(1)
  before <- .Random.seed
  lbm_fit(house_votes$y, seed = 1)
  expect_identical(.Random.seed, before)
})

test_that("seeds that agree in their low 32 bits differ", {
  runs <- function(seed) lbm_fit(house_votes$y, search = "A1", seed = seed)$run_icls
  expect_false(identical(runs(5), runs(5 + 2^32)))
  expect_output(print(lbm_fit(diag(2), seed = 2^53 - 1)), "seed 9007199254740991")
})
