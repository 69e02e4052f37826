#' Build a matrix from an edge list
#'
#' Ids are labels, never positions, and the same id on both sides names two nodes. Rows and columns
#' are ordered by number or, for text and factors, by code point, so neither the order of the edges
#' nor the locale changes the result.
#'
#' @param rows,cols The two ends of each edge: numbers, text or factors.
#' @param values The value of each edge, or `NULL` for ones. `NA` is a missing cell.
#' @param repeats What a pair that occurs more than once becomes: its `"sum"`, `"mean"`, `"max"` or
#'   `"min"`; `"once"`, one tie however often it occurs; or an `"error"`. The default is `"sum"`
#'   with `values` and `"once"` without, where `"sum"` counts the edges.
#' @return A sparse matrix (`dgCMatrix`) with the ids as dimnames.
#' @examples
#' lbm_from_edges(c("bee", "fly", "bee"), c("rose", "rose", "mint"), values = c(3, 1, 2))
#' @export
lbm_from_edges <- function(rows, cols, values = NULL, repeats = NULL) {
  if (is.null(repeats)) repeats <- if (is.null(values)) "once" else "sum"
  rows <- rank_ids(rows, "rows")
  cols <- rank_ids(cols, "cols")
  combine_edges(
    rows$codes, cols$codes, values, repeats,
    c(length(rows$names), length(cols$names)), list(rows$names, cols$names)
  )
}

rank_ids <- function(ids, name) {
  if (is.null(ids) || !is.atomic(ids)) {
    refuse(name, " must be a vector of ids, not ", describe(ids))
  }
  if (anyNA(ids)) {
    refuse(name, " has a missing id at position ", which(is.na(ids))[1], " (counting from 1)")
  }
  numbers <- is.numeric(ids)
  # Past 2^53 two 64-bit ids can be the same double, so those are matched by their digits.
  keys <- if (numbers && !is.object(ids)) c(ids) else as_text(ids)
  distinct <- unique(keys)
  ranks <- call_engine("rank_ids", list(ids = I(if (numbers) as.double(distinct) else distinct)))
  ranks <- unmarked(ranks)$ranks
  list(codes = ranks[match(keys, distinct)], names = as_text(distinct)[order(ranks)])
}

combine_edges <- function(rows, cols, values, repeats, shape, dimnames) {
  if (!is.null(values) && !is.numeric(values) && !is.logical(values)) {
    refuse("the edges' values must be numbers, not ", describe(values))
  }
  if (!is.null(values)) values <- as.double(values)
  edges <- list(rows = rows, cols = cols, values = values, repeats = repeats)
  combined <- call_engine("edges", c(outline(shape, dimnames), edges))
  from_compressed_rows(unmarked(combined), shape, dimnames)
}
