# Unseen rows or columns, handed to the engine to be lined up with the data of a fit.
# Each prepare_new_*() returns their `data` and `names`. `fitted` names the nodes opposite them.

prepare_new_matrix <- function(y_new, side, like, fitted, covariates) {
  cells <- cells_like(y_new, side, like)
  like$given_names <- side_names(cells, 3 - side)
  if (!is.null(like$given_names) || !is.null(covariates)) like$fitted_names <- as_text(fitted)
  covariates <- covariate_cells(covariates, side)
  settings <- list(absent = like$absent, like = like, covariates = covariates)
  list(data = call_engine("prepare", c(cells, settings)), names = side_names(cells, side))
}

prepare_new_table <- function(y_new, side, like, fitted, covariates) {
  cells <- table_cells(y_new, side)
  # Those of several matrices have another form, and the engine asks for the matrices by name.
  if (!nzchar(like$sources[[1]]$name)) cells$covariates <- covariate_cells(covariates, side)
  like$fitted_names <- as_text(fitted)
  list(data = call_engine("prepare", c(cells, list(like = like))), names = cells$row_names)
}

prepare_new_matrices <- function(y_new, side, like, fitted, covariates) {
  y_new <- with_text_names(y_new, "y_new")
  parts <- lapply(names(y_new), matrix_part, like)
  absents <- lapply(parts, `[[`, "absent")
  matrices <- described_matrices(y_new, absents, covariates, side = side, function(i) {
    part <- parts[[i]]
    if (is.null(part)) table_cells(y_new[[i]], side) else cells_like(y_new[[i]], side, part)
  })
  like$fitted_names <- as_text(fitted)
  data <- call_engine("prepare", list(matrices = matrices, like = like))
  list(data = data, names = shared_row_names(matrices, data$row_origins))
}

# The part that the matrix `name` became; NULL for a table, and for a name that the fit lacks.
matrix_part <- function(name, data) {
  first <- 1
  for (source in data$sources) {
    if (source$name == name && source$is_table == 0) {
      return(Find(function(part) part_columns(part)[1] == first, data$parts))
    }
    first <- first + source$n_cols
  }
}

table_cells <- function(y_new, side) as_cells_or_columns(as_one_node(y_new, side), "mixed", "y_new")

# The cells of new nodes for one matrix, whose data record is `fitted`.
cells_like <- function(y_new, side, fitted) {
  has_text <- is.character(fitted$categories)
  cells <- as_cells(as_one_node(y_new, side), if (has_text) fitted$model, "y_new")
  # Under the ordinal model the engine spells numbers itself.
  if (has_text && isTRUE(cells$factors) && fitted$model != "ordinal") {
    cells[c("values", "levels")] <- cell_values(as_text(unclass(cells$values)), "y_new")
  }
  cells
}
