# The matrix that another package's object holds, with its names. All else is returned as it is.
held_matrix <- function(y) {
  for (class in names(matrix_getters)) {
    if (inherits(y, class)) y <- matrix_getters[[class]](y)
  }
  if (isS4(y) && is.array(y) && is.atomic(y)) {
    attributes(y) <- attributes(y)[intersect(c("dim", "dimnames"), names(attributes(y)))]
    y <- asS4(y, FALSE, complete = FALSE)
  }
  y
}

# Bioconductor's generics are looked up by name, since the object's own package has loaded them.
matrix_getters <- list(
  ftable = as.matrix,
  igraph = function(y) graph_matrix(y),
  network = function(y) network_matrix(y),
  phyloseq = function(y) y@otu_table,
  DGEList = function(y) y[["counts"]],
  ExpressionSet = function(y) methods::getGeneric("exprs")(y),
  SummarizedExperiment = function(y) {
    has_counts <- "counts" %in% methods::getGeneric("assayNames")(y)
    tryCatch(
      methods::getGeneric("assay")(y, if (has_counts) "counts" else 1L),
      error = function(e) refuse("the ", class(y)[1], " has no assay: ", conditionMessage(e))
    )
  }
)
