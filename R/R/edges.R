#' Build a matrix from an edge list
#'
#' Ids are labels, never positions, and the same id on both sides names two nodes. Rows and columns
#' are ordered by number or, for text, by code point, so neither the order of the edges nor the
#' locale changes the result. A factor counts as its levels' text, or as numbers if they all are.
#'
#' @param rows,cols The two ends of each edge: numbers, text, factors, dates or times. Or `rows`
#'   alone is a whole data frame, such as one of user, item and rating, whose columns are told apart
#'   by their names and cells.
#' @param values The value of each edge, or `NULL` for ones. `NA` is a missing cell. With a whole
#'   data frame, the name of its column of values, or `FALSE` for the ties alone.
#' @param repeats What a pair that occurs more than once becomes: its `"sum"`, `"mean"`, `"max"` or
#'   `"min"`; `"once"`, one tie, whose values must agree; or an `"error"`. The default is `"sum"`
#'   with `values` and `"once"` without, where `"sum"` counts the edges.
#' @return A sparse matrix (`dgCMatrix`) with the ids as dimnames.
#' @examples
#' lbm_from_edges(c("bee", "fly", "bee"), c("rose", "rose", "mint"), values = c(3, 1, 2))
#' lbm_from_edges(data.frame(user = c(1, 1, 2), item = c("a", "b", "a"), rating = c(5, 3, 4)))
#' @export
lbm_from_edges <- function(rows, cols, values = NULL, repeats = NULL) {
  if (missing(cols)) {
    return(do.call(lbm_from_edges, c(edge_columns(rows, values), list(repeats = repeats))))
  }
  if (is.null(repeats)) repeats <- if (is.null(values)) "once" else "sum"
  sizes <- lengths(c(list(rows = rows, cols = cols), if (!is.null(values)) list(values = values)))
  if (any(sizes != sizes[1])) {
    refuse(
      "every edge needs one entry in each sequence, but ",
      toString(paste(names(sizes), "has", with_commas(sizes)))
    )
  }
  if (sizes[1] == 0) refuse("the edge list is empty")
  rows <- rank_ids(rows, "rows")
  cols <- rank_ids(cols, "cols")
  combine_edges(
    rows$codes, cols$codes, values, repeats,
    c(length(rows$names), length(cols$names)), list(rows$names, cols$names)
  )
}

examined_edges <- 50000

edge_columns <- function(frame, values) {
  if (!is.data.frame(frame)) {
    refuse("cols is needed unless rows is a data frame, not ", describe(frame))
  }
  if (nrow(frame) == 0) refuse("the edge list is empty")
  columns <- flat_columns(frame)
  chosen <- NULL
  if (!is.null(values) && !isFALSE(values)) {
    if (!is.character(values) || length(values) != 1 || sum(names(columns) %in% values) != 1) {
      refuse("values must name one column of the frame, not ", deparse(values, nlines = 1))
    }
    chosen <- columns[[values]]
    columns[[values]] <- NULL
  }
  top <- lapply(unname(columns), function(x) column_record(utils::head(x, examined_edges)))
  found <- call_engine("edge_columns", list(
    shape = c(min(nrow(frame), examined_edges), length(columns)), columns = top,
    col_names = as_text(names(columns)), find_values = is.null(values)
  ))
  if (is.null(values) && length(found$values) > 0) chosen <- columns[[found$values[1] + 1]]
  ids <- unname(columns[c(found$rows, found$cols) + 1])
  list(rows = ids[[1]], cols = ids[[2]], values = factor_numbers(chosen))
}

rank_ids <- function(ids, name) {
  if (is.null(ids) || !is.atomic(ids)) {
    refuse(name, " must be a vector of ids, not ", describe(ids))
  }
  ids <- factor_numbers(ids)
  keys <- if (is_text(ids)) as_text(ids) else as_keys(ids)
  if (anyNA(keys)) {
    refuse(
      name, " has no id for edge ", which(is.na(keys))[1], " (counting from 1). If a node is ",
      "called NA, read the file with na.strings = \"\""
    )
  }
  if (is.numeric(keys) && any(is.infinite(keys))) refuse("the ids in ", name, " must be finite")
  first <- !duplicated(keys)
  distinct <- keys[first]
  # A date or a time needs its class to be readable.
  names <- as_text(if (is.numeric(ids) || is_text(ids)) distinct else ids[first])
  ranks <- if (is_integer64(ids) && is.character(keys)) {
    # Past 2^53 the engine's doubles cannot tell these apart, but their last digits can.
    rounded <- as.double(distinct)
    by_digits <- order(order(nchar(distinct), distinct, method = "radix"))
    order(order(rounded, sign(rounded) * by_digits)) - 1L
  } else {
    numbers_or_texts <- if (is.numeric(keys)) as.double(distinct) else names
    unclass(call_engine("rank_ids", list(ids = I(numbers_or_texts)))$ranks)
  }
  list(codes = ranks[match(keys, distinct)], names = names[order(ranks)])
}

combine_edges <- function(rows, cols, values, repeats, shape, dimnames) {
  if (!is.null(values) && !is.numeric(values) && !is.logical(values)) {
    refuse("the edges' values must be numbers, not ", describe(values))
  }
  if (!is.null(values)) values <- as.double(as_plain(values))
  edges <- list(rows = rows, cols = cols, values = values, repeats = repeats)
  combined <- call_engine("edges", c(outline(shape, dimnames), edges))
  from_compressed_rows(unmarked(combined), shape, dimnames)
}
