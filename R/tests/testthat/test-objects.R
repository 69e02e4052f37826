y <- with_names(planted("poisson")$y)
wanted <- lbm_fit(y, seed = 1)

expect_fit_of_y <- function(object) {
  fit <- lbm_fit(object, seed = 1)
  fields <- c("row_labels", "col_labels", "icl", "row_names", "col_names")
  testthat::expect_identical(fit[fields], wanted[fields])
}

# These have the slots and generics of Bioconductor's classes, whose packages are slow to install.
classes <- new.env()
methods::setPackageName(".GlobalEnv", classes)
define <- function(...) methods::setClass(..., where = classes)

test_that("an S4 class that extends a matrix is that matrix", {
  otu_table <- define("otu_table", contains = "matrix", slots = c(taxa_are_rows = "logical"))
  phyloseq <- define("phyloseq", slots = c(otu_table = "otu_table"))
  otus <- otu_table(y, taxa_are_rows = TRUE)
  expect_fit_of_y(otus)
  expect_fit_of_y(phyloseq(otu_table = otus))
  expect_identical(predict(wanted, otus), predict(wanted, y))
  expect_fit_of_y(define("sparse_counts", contains = "dgCMatrix")(Matrix::Matrix(y, sparse = TRUE)))
})

test_that("a SummarizedExperiment gives its counts, or else its first assay", {
  define("SummarizedExperiment", slots = c(assays = "list"))
  experiment <- define("SingleCellExperiment", contains = "SummarizedExperiment")
  suppressMessages({
    methods::setGeneric("assay", function(x, i) x@assays[[i]], where = classes)
    methods::setGeneric("assayNames", function(x) names(x@assays), where = classes)
  })
  expect_fit_of_y(experiment(assays = list(logs = log1p(y), counts = y)))
  expect_fit_of_y(experiment(assays = list(Matrix::Matrix(y, sparse = TRUE), y + 1)))
})

test_that("an unknown object is refused by name", {
  expect_refusal(lbm_fit(define("Seurat", slots = c(cells = "matrix"))(cells = y)), "'Seurat'")
})

test_that("a two-mode network gives its matrix", {
  skip_if_not_installed("network")
  net <- network::network(y, bipartite = TRUE, ignore.eval = FALSE, names.eval = "weight")
  expect_fit_of_y(net)
  ties <- rbind(c(1, NA, 0), c(0, 1, 1))
  net <- network::network(ties, bipartite = TRUE)
  expect_identical(unname(as.matrix(network_matrix(net))), ties)
  net[1, 3] <- 0
  expect_identical(unname(as.matrix(network_matrix(net))), replace(ties, 1, 0))
  expect_refusal(lbm_fit(network::network(diag(3))), "two modes")
})

test_that("edge lists and totals are warned of", {
  long <- data.frame(user = c(1, 1, 2, 3), item = c("a", "b", "a", "b"), rating = c(5, 2, 4, 1))
  expect_warning(lbm_fit(long), "lbm_from_edges(y)", fixed = TRUE, class = "coblock_warning")
  expect_warning(lbm_fit(list(a = long)), "y[[\"a\"]]", fixed = TRUE)
  expect_silent(lbm_fit(long, "mixed"))
  expect_warning(lbm_fit(stats::addmargins(y)), "row 'Sum' and column 'Sum'")
  expect_identical(lbm_from_edges(long), lbm_from_edges(long$user, long$item, long$rating))
  expect_identical(lbm_from_edges(long, values = FALSE), lbm_from_edges(long$user, long$item))
  long$weight <- 4:1
  expect_refusal(lbm_from_edges(long), "'rating' and 'weight' could each")
  expect_identical(sum(lbm_from_edges(long, values = "weight")), 10)
  expect_refusal(lbm_from_edges(long, values = "wait"), "must name one column")
})
