#' The blocks of a fit
#'
#' Under `"negbin"` a block's mean is of the factor that multiplies what the effects predict. Under
#' `"ordinal"` it is of the shift in the log odds of each level against the one below. Columns that
#' are fitted by their ranks each have a line, which names the `column` and gives the row cluster's
#' typical value in that column's units. With parts, `part` says whose a line is, and `category` is
#' text if any part's categories are.
#'
#' @param fit,object A result of [lbm_fit()].
#' @param level The probability that each credible interval holds.
#' @param ... Not used.
#' @return `lbm_blocks()`: a data frame with a line per block, and per `category` under the
#'   categorical model: `row_cluster`, `col_cluster`, their sizes `n_rows` and `n_cols`, the
#'   cells `n_observed`, the posterior `mean`, and the interval from `lower` to `upper`. `coef()`:
#'   the posterior means as a K x G matrix, or for the categorical model a K x G x C array of
#'   probabilities. For ranks it is K x M, and with parts a list by part. The coefficients of
#'   covariates are in `fit$parameters`.
#' @examples
#' fit <- lbm_fit(house_votes$y, n_clusters = c(2, 3), seed = 1)
#' lbm_blocks(fit)
#' coef(fit)
#' @export
lbm_blocks <- function(fit, level = 0.95) {
  blocks <- ask_fit(fit, "blocks", level = level)
  blocks$row_cluster <- blocks$row_cluster + 1L
  blocks$col_cluster <- blocks$col_cluster + 1L
  if (!is.null(blocks$column)) {
    blocks$column <- names_or_positions(fit, 2)[from_positions(blocks$column)]
  }
  as.data.frame(with_parts_and_categories(fit, blocks))
}

# With their names in place of the engine's numbers.
with_parts_and_categories <- function(fit, lines) {
  lines$category <- if (!is.null(lines$category)) block_categories(fit, lines)
  if (has_parts(fit)) lines$part <- names(fit$parts)[lines$part + 1L]
  lines
}

block_categories <- function(fit, blocks) {
  if (!has_parts(fit)) {
    return(fit$categories[blocks$category + 1L])
  }
  each <- lapply(unname(fit$parts), `[[`, "categories")
  if (any(vapply(each, is.character, NA))) each <- lapply(each, as_text)
  unlist(each)[cumsum(c(0, lengths(each)))[blocks$part + 1L] + from_positions(blocks$category)]
}

#' @rdname lbm_blocks
#' @importFrom stats coef
#' @export
coef.lbm_fit <- function(object, ...) {
  check_no_more(...)
  if (has_parts(object)) {
    return(lapply(object$parts, coef))
  }
  if (object$model == "ranks") {
    return(typical_values(object))
  }
  blocks <- lbm_blocks(object)
  dimnames <- list(
    row_cluster = seq_len(object$n_clusters[1]), col_cluster = seq_len(object$n_clusters[2])
  )
  category <- if (!is.null(blocks$category)) match(blocks$category, object$categories)
  if (!is.null(category)) dimnames$category <- as_text(object$categories)
  means <- array(NA_real_, unname(lengths(dimnames)), dimnames)
  means[cbind(blocks$row_cluster, blocks$col_cluster, category)] <- blocks$mean
  means
}

# Columns that are fitted by their ranks each have their own units.
typical_values <- function(fit) {
  blocks <- ask_fit(fit, "blocks")
  dimnames <- list(
    row_cluster = seq_len(fit$n_clusters[1]), column = as_text(names_or_positions(fit, 2))
  )
  values <- array(NA_real_, unname(lengths(dimnames)), dimnames)
  replace(values, cbind(blocks$row_cluster, blocks$column) + 1L, blocks$mean)
}

#' Each node's cluster, and how sure it is
#'
#' A node's probabilities are its full conditional: those of joining each cluster while all other
#' nodes stay where they are. A column that the mixed model leaves out has `NA`.
#'
#' @param fit,x A result of [lbm_fit()].
#' @param row.names,optional,... Passed to [as.data.frame()].
#' @return `lbm_row_table()` and `lbm_col_table()`: a data frame with each node's `name` (its
#'   position if it has none), `cluster` and `probability`. `as.data.frame()`: both, with a column
#'   `side`. `lbm_row_probabilities()` and `lbm_col_probabilities()`: a nodes x clusters matrix.
#' @examples
#' fit <- lbm_fit(house_votes$y, seed = 1)
#' lbm_col_table(fit)
#' round(head(lbm_row_probabilities(fit)), 3)
#' tail(as.data.frame(fit))
#' @export
lbm_row_table <- function(fit) node_table(fit, 1, ask_fit(fit, "summary"))

#' @rdname lbm_row_table
#' @export
lbm_col_table <- function(fit) node_table(fit, 2, ask_fit(fit, "summary"))

#' @rdname lbm_row_table
#' @export
lbm_row_probabilities <- function(fit) node_probabilities(fit, 1)

#' @rdname lbm_row_table
#' @export
lbm_col_probabilities <- function(fit) node_probabilities(fit, 2)

#' @rdname lbm_row_table
#' @export
as.data.frame.lbm_fit <- function(x, row.names = NULL, # nolint: object_name.
                                  optional = FALSE, ...) {
  summary <- ask_fit(x, "summary")
  sides <- lapply(1:2, function(side) {
    nodes <- node_table(x, side, summary)
    nodes$name <- as_text(nodes$name)
    cbind(side = side_words[side], nodes)
  })
  as.data.frame(rbind(sides[[1]], sides[[2]]), row.names = row.names, optional = optional, ...)
}

side_labels <- function(fit, side) fit[[c("row_labels", "col_labels")[side]]]

side_names <- function(fit, side) fit[[c("row_names", "col_names")[side]]]

names_or_positions <- function(fit, side) {
  if (is.null(side_names(fit, side))) seq_along(side_labels(fit, side)) else side_names(fit, side)
}

node_table <- function(fit, side, summary) {
  probability <- summary[[c("rows", "cols")[side]]]$probability
  probability[is.nan(probability)] <- NA
  data.frame(name = names_or_positions(fit, side), cluster = side_labels(fit, side), probability)
}

node_probabilities <- function(fit, side) {
  flat <- ask_fit(fit, "probabilities", side = side - 1L)$probabilities
  if (has_parts(fit)) flat[is.nan(flat)] <- NA
  from_flat(flat, length(side_labels(fit, side)), side_names(fit, side))
}
