y <- with_names(planted(shape = c(30, 20))$y)

test_that("the posterior counts the trace, and its mode is the planted size", {
  posterior <- short_sample(y)
  mode <- posterior$n_clusters_posterior[1, ]
  trace <- posterior$trace
  expect_equal(c(mode$n_row_clusters, mode$n_col_clusters), c(3, 2))
  expect_equal(mode$probability, mean(trace$n_row_clusters == 3 & trace$n_col_clusters == 2))
  expect_equal(as.vector(table(trace$chain)[c("1", "2")]), c(100, 100))
  expect_equal(posterior$fit$icl, with(posterior$fit, reference_icl(y, row_labels, col_labels)))
  expect_null(posterior$row_labels)
  expect_output(print(posterior), "200 kept from 2 chains.*P\\(3 x 2\\)")
})

test_that("kept labels give the trace and the co-membership", {
  posterior <- short_sample(y, keep_labels = TRUE, co_membership = TRUE)
  rows <- posterior$row_labels
  expect_identical(dim(rows), c(200L, 30L))
  expect_equal(posterior$trace$icl[7], reference_icl(y, rows[7, ], posterior$col_labels[7, ]))
  expect_equal(posterior$row_co_membership["r2", ], colMeans(rows == rows[, "r2"]))
})

test_that("threads change no draw", {
  expect_identical(short_sample(y, threads = 1), short_sample(y, threads = 2))
})

test_that("chains that disagree give a warning", {
  expect_warning(
    lbm_sample(house_votes$y, iterations = 30, burn_in = 0, chains = 4, init = "random", seed = 1),
    "chains",
    class = "coblock_warning"
  )
})
