#' A fit in words
#'
#' @param x,object A result of [lbm_fit()], or for `print()` its summary.
#' @param ... Not used.
#' @return `summary()`: a list with a `title`, the `facts` (the model and why it was chosen, the
#'   prior, the gain in ICL over 1 x 1), data frames `rows` and `cols` with each cluster's `size`
#'   and `typical_members`, and perhaps a `note`. Printing it shows the largest clusters.
#' @examples
#' summary(lbm_fit(house_votes$votes, seed = 1))
#' @export
summary.lbm_fit <- function(object, ...) {
  found <- ask_fit(object, "summary")
  facts <- fit_facts(object)
  if (found$n_missing > 0) {
    facts["data"] <- paste0(facts["data"], ", ", counted(found$n_missing, "missing cell"))
  }
  if (!is.null(object$categories)) {
    facts["data"] <- paste0(facts["data"], "; categories ", first_few(object$categories, 8))
  }
  gain <- formatC(object$icl - found$icl_one_block, digits = 1, format = "f", big.mark = ",")
  facts["ICL"] <- paste0(facts["ICL"], ", a gain of ", gain, " over one block (1 x 1)")
  note <- if (found$mostly_activity) {
    paste(
      "These clusters differ mainly by their totals. To group nodes by whom they link to, rather",
      "than by how much, try model = \"dcpoisson\"."
    )
  }
  structure(
    list(
      title = fit_title(object), facts = facts, rows = cluster_table(object, 1, found$rows),
      cols = cluster_table(object, 2, found$cols), note = note
    ),
    class = "summary.lbm_fit"
  )
}

#' @rdname summary.lbm_fit
#' @export
print.lbm_fit <- function(x, ...) {
  print_facts(fit_title(x), fit_facts(x))
  invisible(x)
}

#' @rdname summary.lbm_fit
#' @method print summary.lbm_fit
#' @export
print.summary.lbm_fit <- function(x, ...) {
  print_facts(x$title, x$facts)
  print_clusters(x$rows, "Row")
  print_clusters(x$cols, "Column")
  print_note(x$note)
  invisible(x)
}

with_commas <- function(n) formatC(n, digits = 0, format = "f", big.mark = ",")

counted <- function(n, noun) paste0(with_commas(n), " ", noun, if (n != 1) "s")

# Names on one short line, with nothing in them that a terminal would obey.
short_names <- function(names, longest = 28) {
  texts <- gsub("[[:cntrl:]]", " ", paste(as_text(names)))
  ifelse(nchar(texts) > longest, paste0(substr(texts, 1, longest - 3), "..."), texts)
}

first_few <- function(names, most) {
  toString(c(short_names(utils::head(names, most)), if (length(names) > most) "..."))
}

size_text <- function(n_clusters) paste(with_commas(n_clusters), collapse = " x ")

fit_title <- function(fit) paste("Latent block model with", size_text(fit$n_clusters), "clusters")

# A cut keeps the trace of the search that it came from.
searched_size <- function(fit) {
  unlist(fit$trace[nrow(fit$trace), c("n_row_clusters", "n_col_clusters")])
}

fit_facts <- function(fit) {
  prior <- c(unlist(fit$prior), alpha = fit$alpha, beta = fit$beta)
  search <- fit$options$search
  if (search == "sample") {
    search <- "refined from the sampler's best draw"
  } else if (length(fit$run_icls) > 1) {
    search <- paste0(search, ", best of ", counted(length(fit$run_icls), "run"))
  }
  found <- searched_size(fit)
  origin <- if (any(found != fit$n_clusters)) paste("; cut from", size_text(found))
  c(
    data = paste(
      counted(length(fit$row_labels), "row"), "x", counted(length(fit$col_labels), "column")
    ),
    model = paste0(fit$model, " (", fit$.data$model_reason, ")"),
    prior = toString(sprintf("%s = %.6g", names(prior), prior)),
    search = paste0(search, ", seed ", as_text(fit$seed), origin),
    ICL = sprintf("%.3f", fit$icl)
  )
}

cluster_table <- function(fit, side, found) {
  cluster <- seq_along(found$sizes)
  members <- split(names_or_positions(fit, side)[found$members + 1L], rep(cluster, found$sizes))
  typical_members <- vapply(members, first_few, "", most = 4, USE.NAMES = FALSE)
  data.frame(cluster, size = found$sizes, typical_members)
}

print_facts <- function(title, facts) {
  writeLines(c(title, paste0("  ", format(names(facts)), "  ", facts)))
}

print_clusters <- function(clusters, noun, most = 8) {
  shown <- utils::head(clusters, most)
  rest <- clusters$size[-seq_len(most)]
  writeLines(c(
    "", paste(noun, "clusters"),
    paste(
      "", format(c("cluster", shown$cluster), justify = "right"),
      format(c("size", with_commas(shown$size)), justify = "right"),
      c("typical members", shown$typical_members),
      sep = "  "
    ),
    if (length(rest) > 0) {
      paste0("  and ", with_commas(length(rest)), " more, with ", counted(sum(rest), tolower(noun)))
    }
  ))
}

print_note <- function(note) if (!is.null(note)) writeLines(c("", strwrap(note)))
