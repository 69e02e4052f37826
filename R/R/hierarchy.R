#' Zoom out: the merge hierarchy
#'
#' Merging the pair of row or column clusters that costs the least ICL, again and again, leads from
#' a fit down to 1 x 1. `lbm_hierarchy()` lists the merges, `lbm_cut()` and `cut()` stop at a given
#' size, and `as.hclust()` gives one side's tree. Columns of different parts are never merged, so
#' each part keeps a column cluster, and has a tree of its own: ask `fit$parts` for that.
#'
#' @param fit,x A result of [lbm_fit()].
#' @param k,g The numbers of row and column clusters, at most the fitted ones. `NULL` or `NA` keeps
#'   a side as it is.
#' @param side `"row"` or `"col"`.
#' @param ... Not used.
#' @return `lbm_hierarchy()`: a data frame with a line per merge: its `side`, the fitted clusters
#'   `kept` and `absorbed`, the `icl` and the numbers of clusters after it, and its `height` in the
#'   tree. `lbm_cut()`: an `lbm_fit` whose clusters are unions of the fitted ones, with its exact
#'   ICL. `as.hclust()`: an [hclust][stats::hclust] whose leaves are the fitted clusters.
#' @examples
#' fit <- lbm_fit(house_votes$y, seed = 1)
#' tail(lbm_hierarchy(fit))
#' table(lbm_cut(fit, 2, 3)$row_labels, house_votes$party)
#' plot(as.hclust(fit, side = "col"))
#' @export
lbm_hierarchy <- function(fit) {
  merges <- ask_fit(fit, "hierarchy")
  data.frame(
    side = side_words[merges$side + 1L], kept = merges$kept + 1L,
    absorbed = merges$absorbed + 1L,
    merges[c("n_row_clusters", "n_col_clusters", "icl", "height")]
  )
}

#' @rdname lbm_hierarchy
#' @export
lbm_cut <- function(fit, k = NULL, g = NULL) {
  records <- fit_records(fit)
  size <- function(n, side) {
    n <- as_plain(n)
    if (is.null(n) || (length(n) == 1 && is.na(n))) fit$n_clusters[side] else n
  }
  record <- call_engine("cut", c(records, list(n_clusters = list(size(k, 1), size(g, 2)))))
  new_fit(record, records$data, fit$row_names, fit$col_names)
}

#' @rdname lbm_hierarchy
#' @export
cut.lbm_fit <- function(x, k = NULL, g = NULL, ...) {
  check_no_more(...)
  lbm_cut(x, k, g)
}

#' @rdname lbm_hierarchy
#' @importFrom stats as.hclust
#' @export
as.hclust.lbm_fit <- function(x, side = "row", ...) {
  check_no_more(...)
  side <- side_number(side)
  if (side == 2 && length(x[["parts"]]) > 1) {
    refuse(
      "the columns have one tree for each of the fit's ", length(x$parts), " parts; ",
      "take one, as in as.hclust(fit$parts[[1]], \"col\")"
    )
  }
  if (x$n_clusters[side] < 2) refuse("a tree needs two clusters, and this side has one")
  side_tree(ask_fit(x, "hierarchy"), side, seq_len(x$n_clusters[side]))
}

# The tree of some `clusters`: all those of the rows, or those of one part's columns.
side_tree <- function(merges, side, clusters) {
  leaves <- cluster_order(merges, side, clusters)
  steps <- which(merges$side == side - 1L & (merges$kept + 1L) %in% clusters)
  position <- order(leaves)
  # hclust numbers a leaf by minus its cluster, and a branch by the merge that made it.
  node <- -seq_along(leaves)
  merge <- matrix(0L, length(steps), 2)
  for (i in seq_along(steps)) {
    pair <- match(c(merges$kept[steps[i]], merges$absorbed[steps[i]]) + 1L, clusters)
    merge[i, ] <- node[pair[order(position[pair])]]
    node[pair[1]] <- i
  }
  structure(
    list(
      merge = merge, height = merges$height[steps], order = leaves,
      labels = as.character(clusters), method = "exact ICL"
    ),
    class = "hclust"
  )
}

# The order of `clusters` as leaves of their tree.
cluster_order <- function(merges, side, clusters) {
  order(match(clusters, merges[[c("row_order", "col_order")[side]]] + 1L))
}
