#' A fit in words
#'
#' @param x,object A result of [lbm_fit()], or for `print()` its summary.
#' @param ... Not used.
#' @return `summary()`: a list with a `title`, the `facts` (the model and why it was chosen, the
#'   prior, the gain in ICL over 1 x 1), data frames `rows` and `cols` with each cluster's `size`,
#'   `typical_members` and `markers`, and any advice as the texts `note`. A mixed fit adds the data
#'   frame `parts`, which says what was made of each column. Printing it shows the largest clusters.
#' @examples
#' summary(lbm_fit(house_votes$votes, seed = 1))
#' @export
summary.lbm_fit <- function(object, ...) {
  found <- ask_fit(object, "summary")
  described <- ask_fit(
    object, "describe",
    language = "r", summary = found,
    row_names = as_text(object$row_names), col_names = as_text(object$col_names)
  )
  clusters <- function(side, size) {
    typical_members <- described$clusters[[side]]$members
    markers <- described$clusters[[side]]$markers
    data.frame(cluster = seq_along(size), size, typical_members, markers)
  }
  summary <- list(
    title = described$title, facts = unlist(described$facts),
    rows = clusters(1, found$rows$sizes), cols = clusters(2, found$cols$sizes),
    note = unlist(lapply(described$notes, `[[`, "text"))
  )
  if (has_parts(object)) {
    summary$parts <- data.frame(
      part = names(object$parts), n_col_clusters = unname(lengths(clusters_by_part(object))),
      description = vapply(described$parts$lines, `[`, "", 3)
    )
  }
  shown <- described[intersect(c("choices", "clusters", "parts", "notes"), names(described))]
  structure(summary, shown = shown, class = "summary.lbm_fit")
}

#' @rdname summary.lbm_fit
#' @export
print.lbm_fit <- function(x, ...) {
  print_description(ask_fit(x, "describe", language = "r"))
  invisible(x)
}

#' @rdname summary.lbm_fit
#' @method print summary.lbm_fit
#' @export
print.summary.lbm_fit <- function(x, ...) {
  print_description(c(x[c("title", "facts")], attr(x, "shown")))
  # A summary that 0.1.0 saved has its tables and its note, but no layout.
  if (is.null(attr(x, "shown"))) print(Filter(length, x[c("rows", "cols", "note")]))
  invisible(x)
}

# Lays out what the engine says of a fit or a posterior.
print_description <- function(described) {
  facts <- unlist(described$facts)
  writeLines(described$title)
  for (note in described$notes) if (note$warning) writeLines(c(strwrap(note$text), ""))
  writeLines(paste0("  ", format(names(facts)), "  ", facts))
  if (length(described$choices) > 0) {
    writeLines(c("", "Chosen", strwrap(described$choices, indent = 2, exdent = 4)))
  }
  for (side in described$clusters) print_clusters(side)
  if (!is.null(described$parts)) print_clusters(described$parts)
  for (note in described$notes) if (!note$warning) writeLines(c("", strwrap(note$text)))
}

print_clusters <- function(side) {
  cells <- do.call(rbind, c(list(side$header), side$lines))
  right <- function(column) format(cells[, column], justify = "right")
  starts <- paste("", right(1), right(2), "", sep = "  ")
  lines <- paste0(starts, cells[, 3])
  if (ncol(cells) > 3) {
    lines <- rbind(lines, paste0(strrep(" ", nchar(starts) + 2), "(", cells[, 4], ")"))
  }
  writeLines(c("", side$title, lines, if (nzchar(side$rest)) paste0("  ", side$rest)))
}
