flowers <- lbm_fit(iris, seed = 1)
petals <- names(iris)[1:4]

# The summary as one line of text.
summary_text <- function(fit) {
  gsub(" +", " ", paste(utils::capture.output(summary(fit)), collapse = " "))
}

test_that("a frame of several kinds is fitted by parts", {
  expect_identical(flowers$model, "mixed")
  models <- vapply(flowers$parts, `[[`, "", "model")
  expect_identical(models, c(numbers = "ranks", Species = "categorical"))
  expect_identical(names(flowers$prior), names(models))
  expect_gt(lbm_nmi(lbm_cut(flowers, 3)$row_labels, iris$Species), 0.7)
  expect_identical(lbm_fit(iris, "mixed", seed = 1), flowers)
  expect_same_fit(lbm_fit(iris, prior = flowers$prior, seed = 1), flowers)
  expect_same_fit(lbm_fit(iris, factor("mixed"), seed = 1), flowers)
})

test_that("a frame of one kind keeps its model, unless it pools too many categories", {
  numbers <- lbm_fit(iris[petals], seed = 1)
  expect_identical(numbers[c("model", "parts")], list(model = "gaussian", parts = list()))
  texts <- as.data.frame(outer(rep(1:10, 4), 1:30, paste))
  expect_identical(lbm_fit(texts[1:25], seed = 1)$model, "categorical")
  expect_length(lbm_fit(texts, seed = 1)$parts, 30)
})

test_that("models may be named for some columns", {
  fit <- lbm_fit(iris, list(Sepal.Width = "gaussian"), seed = 1)
  expect_identical(fit$parts$Sepal.Width$model, "gaussian")
  expect_identical(lbm_fit(iris, c(Sepal.Width = "gaussian"), seed = 1), fit)
  expect_refusal(lbm_fit(iris, c(Width = "gaussian")), "model names the column 'Width'")
  expect_refusal(lbm_fit(iris, "gaussian"), "'Species' holds text.*model = \"mixed\"")
  expect_identical(lbm_fit(iris[petals], c(model = "gaussian"), seed = 1)$model, "gaussian")
})

test_that("what cannot be fitted is left out, with a note and the label NA", {
  y <- cbind(
    iris,
    day = as.Date("2020-01-01") + 1:150, wait = .difftime(150:1, "mins"), root = sqrt(-1:-150 + 0i),
    id = paste0("n", 1:150), same = 1
  )
  y$clock <- .difftime(1:150, "secs", c("hms", "difftime"))
  y$stamp <- as.POSIXlt(y$day)
  y$things <- as.list(1:150)
  fit <- lbm_fit(y, seed = 1)
  expect_identical(fit$col_labels, c(flowers$col_labels, rep(NA, 8)))
  notes <- c(
    "day, stamp, each because it holds dates", "wait, because it holds durations",
    "root, because it holds complex numbers", "clock, because it holds times",
    "things, because it holds other objects", "same, because it has only one value"
  )
  for (note in notes) expect_match(summary_text(fit), note, fixed = TRUE)
  expect_equal(lbm_icl(y, fit$row_labels, fit$col_labels), fit$icl)
  expect_gte(lbm_fit(y, init = fit, seed = 2)$icl, fit$icl - 1e-9)
  expect_refusal(lbm_icl(y, fit$row_labels, replace(fit$col_labels, 2, NA)), "at position 2")
  expect_identical(lbm_col_table(fit)$probability[6], NA_real_)
  expect_identical(rowSums(is.na(lbm_col_probabilities(fit))) > 0, is.na(fit$col_labels),
    ignore_attr = TRUE
  )
  expect_identical(lbm_expected(fit, 1, "day"), NA_real_)
  expect_identical(predict(fit, iris), predict(flowers, iris))
  expect_refusal(lbm_fit(y["day"]), "no column that can be fitted")
})

test_that("each class of column is read by its values", {
  group <- as.integer(iris$Species)
  scale <- c("low", "mid", "high")
  y <- data.frame(
    stars = factor(10 * group), size = ordered(scale[group], scale), first = group == 1,
    down = ordered(group, 3:1), width = iris$Petal.Width
  )
  fit <- lbm_fit(y, seed = 1)
  expect_identical(
    lapply(fit$parts, `[[`, "categories"),
    list(
      stars = c(10, 20, 30), size = scale, binary = NULL, down = c("3", "2", "1"), numbers = NULL
    )
  )
  coded <- y
  coded$width <- structure(replace(y$width, 1, 99), class = "haven_labelled_spss", na_values = 99)
  class(coded) <- c("tbl_df", "tbl", "data.frame")
  y$width[1] <- NA
  expect_same_fit(lbm_fit(coded, seed = 1), lbm_fit(y, seed = 1))
})

test_that("integer64 columns are numbers, or names if a double cannot hold them", {
  skip_if_not_installed("bit64")
  y <- data.frame(n = round(10 * iris$Petal.Length), kind = iris$Species)
  long <- transform(y, n = bit64::as.integer64(n))
  expect_same_fit(lbm_fit(long, seed = 1), lbm_fit(y, seed = 1))
  long$key <- bit64::as.integer64("9007199254740993") + rep(0:1, 75)
  expect_identical(
    lbm_fit(long, seed = 1)$parts$key$categories, c("9007199254740993", "9007199254740994")
  )
})

test_that("a matrix or a frame in a column gives its own columns", {
  y <- data.frame(Sepal = I(unname(as.matrix(iris[1:2]))))
  y$Petal <- data.frame(Length = iris$Petal.Length, Width = scale(iris$Petal.Width))
  y$Species <- iris$Species
  fit <- lbm_fit(y, seed = 1)
  expect_identical(fit$col_names, c("Sepal.1", "Sepal.2", names(iris)[3:5]))
  expect_identical(fit$row_labels, flowers$row_labels)
})

test_that("the summary and the tables say which part and column they mean", {
  expect_match(summary_text(flowers), "Parts .*ranks .*: Sepal.Length, Sepal.Width, Petal.Length")
  expect_identical(summary(flowers)$parts$part, c("numbers", "Species"))
  expect_identical(unique(lbm_check(flowers)$part), c("numbers", "Species"))
  blocks <- lbm_blocks(flowers)
  lines <- blocks[blocks$row_cluster == flowers$row_labels[1], ]
  species <- lines[lines$part == "Species", ]
  expect_identical(species$category[which.max(species$mean)], "setosa")
  expect_true(all(is.na(lines$category[lines$part == "numbers"])))
  expect_equal(lines$mean[lines$column == "Petal.Length"], 1.5, tolerance = 0.15)
  expect_identical(
    coef(flowers)$numbers[, "Petal.Length"], blocks$mean[blocks$column == "Petal.Length"],
    ignore_attr = TRUE
  )
})

test_that("expected values are in each column's own terms", {
  expect_identical(lbm_expected(flowers, c(1, 150), "Species"), c("setosa", "virginica"))
  length <- lbm_expected(flowers, 1, "Petal.Length")
  expect_equal(length, 1.5, tolerance = 0.15)
  expect_identical(lbm_expected(flowers, 1, c(3, 5)), list(length, "setosa"))
  expect_identical(dimnames(fitted(flowers)), dimnames(iris))
  expect_identical(as.list(fitted(flowers)[1, c(3, 5)]), list(length, "setosa"), ignore_attr = TRUE)
})

test_that("new rows come as a table, whose columns are matched by name", {
  rows <- c(1, 75, 150)
  expect_identical(predict(flowers, iris[rows, 5:1]), flowers$row_labels[rows])
  unknown <- transform(iris[1, ], Species = NA)
  expect_identical(predict(flowers, unknown), flowers$row_labels[1])
  expect_identical(rownames(predict(flowers, iris[rows, ], probabilities = TRUE)), paste(rows))
  expect_refusal(predict(flowers, iris[petals]), "lacks columns of the fit: 'Species'")
  expect_refusal(predict(flowers, list(a = iris)), "must be one table")
  expect_refusal(predict(flowers, iris, covariates = list(x = iris[1:4])), "table has none")
  expect_refusal(lbm_predict_cols(flowers, iris[1]), "belongs to one part")
})

test_that("ranks is a model for a plain matrix, blind to rising transformations", {
  y <- as.matrix(iris[petals])
  fit <- lbm_fit(y, "ranks", seed = 1)
  expect_same_fit(lbm_fit(exp(y), "ranks", seed = 1), fit)
  expect_setequal(lbm_blocks(fit)$column, petals)
  expect_identical(colnames(coef(fit)), petals)
  expect_identical(dim(fitted(fit)), dim(y))
})
