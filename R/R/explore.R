#' The few clusters that matter, from one call
#'
#' Chooses a recoding and a model that suit the values, finds fine clusters, and groups the rows
#' into a few. Where there is nothing to find, the result has one row cluster.
#' [summary.lbm_fit()] and [lbm_markers()] say what sets each cluster apart.
#'
#' @inheritParams lbm_fit
#' @param y Anything that [lbm_fit()] takes, also weights such as tf-idf. Put what you most want
#'   clustered in the rows.
#' @param n_clusters `c(K, G)`: exactly this many clusters. `c(5, NA)` fixes only the rows.
#' @param model,recode,absent `"auto"` leaves the choice to `lbm_explore()`; otherwise as in
#'   [lbm_fit()]. With a model named, nothing is recoded unless you ask.
#' @param runs The number of searches for the fine clusters, of which the best is kept.
#' @param fit,x A result of `lbm_explore()`, or any other fit. For `print()`, a recipe.
#' @param name The name of a field.
#' @param ... Not used.
#' @return `lbm_explore()`: an `lbm_fit`.
#'
#'   `lbm_recipe()`, also as `fit$recipe`: a list of the `choices` with their reasons, the
#'   `arguments` for [lbm_fit()] that give this fit again, and that call as `code`.
#'
#'   `lbm_levels()`, also as `fit$levels`: a list of a few fits that are worth a look, from coarse
#'   to fine, with this one among them. Each has a `stability`: how well it comes back without a
#'   third of the rows, from 1 (exactly) down to about 0 (as by chance). They are worked out at each
#'   call, which takes a few times as long as `lbm_explore()` did, so keep the list. For other fits
#'   it is empty.
#' @examples
#' fit <- lbm_explore(house_votes$y, seed = 1)
#' summary(fit)
#' table(cluster = fit$row_labels, house_votes$party)
#' fit$recipe
#' sapply(fit$levels, function(level) c(level$n_clusters, stability = level$stability))
#' @export
lbm_explore <- function(y, n_clusters = NULL, seed = NULL, model = "auto", recode = "auto",
                        absent = "auto", covariates = NULL, prior = NULL, alpha = 1, beta = 1,
                        effort = 1, runs = NULL, max_clusters = NULL, init = NULL, threads = NULL,
                        executor = NULL, progress = NULL) {
  wishes <- lapply(list(model = model, recode = recode, absent = absent), as_option)
  seed <- as_seed(seed)
  fit_as <- function(chosen) {
    input <- prepare(y, chosen$model, chosen$absent, covariates, chosen$recode)
    arguments <- list(
      data = input$data, search = "coarse", choices = chosen$choices,
      prior = as_prior(prior, input$data), alpha = alpha, beta = beta, effort = effort, runs = runs,
      max_clusters = as_numbers(max_clusters), n_clusters = as_numbers(n_clusters),
      init = as_init(init, input$data), seed = seed, threads = threads
    )
    record <- run_command("fit", arguments, executor, progress)
    new_fit(record, input$data, input$row_names, input$col_names)
  }
  first <- (if (is_several(y)) choose_for_several else choose_for_one)(y, wishes, covariates)
  fit <- fit_as(first)
  if (!isTRUE(first$provisional) || !is.null(n_clusters) || fit$n_clusters[1] == 1) {
    return(fit)
  }
  second <- choose_for_one(y, wishes, covariates, tried = fit$.record)
  if (isTRUE(second$provisional)) fit else fit_as(second)
}

# The options that take the place of "auto", and the `choices` that explain them.
choose_for_one <- function(y, wishes, covariates, ...) {
  given <- wishes
  if (identical(given$recode, "auto")) given$recode <- "none"
  if (identical(given$absent, "auto")) given$absent <- "zero"
  if (!identical(wishes$model, "auto")) {
    return(given)
  }
  # The fit will refuse what cannot be read, and say which matrix it is.
  cells <- tryCatch(
    c(as_cells_or_columns(y, "auto"), list(covariates = covariate_cells(covariates))),
    coblock_error = function(refusal) NULL
  )
  if (is.null(cells)) {
    return(given)
  }
  wishes$ordered <- is_one_scale(y)
  found <- call_engine("choose", c(cells, list(absent = given$absent, wishes = wishes, ...)))
  replace(given, names(found), found)
}

choose_for_several <- function(y, wishes, covariates) {
  y <- with_text_names(y, "y")
  # For all the matrices together, "mixed" says no more than that they are several.
  if (identical(wishes$model, "mixed")) wishes$model <- "auto"
  by_name <- Map(by_matrix, wishes, names(wishes), list(y), "auto")
  each <- sapply(names(y), simplify = FALSE, function(name) {
    own <- if (is_several(covariates)) covariates[[name]]
    choose_for_one(y[[name]], lapply(by_name, `[[`, name), own, name = name)
  })
  chosen <- sapply(names(wishes), simplify = FALSE, function(option) lapply(each, `[[`, option))
  c(chosen, list(choices = do.call(c, unname(lapply(each, `[[`, "choices")))))
}

# Whether all cells are ordered factors with the same levels.
is_one_scale <- function(y) {
  if (inherits(y, "simple_triplet_matrix")) y <- y$v
  columns <- if (is.data.frame(y)) as.list(y) else list(y)
  all(vapply(columns, is.ordered, NA)) && length(unique(lapply(columns, levels))) == 1
}

#' @rdname lbm_explore
#' @export
lbm_recipe <- function(fit) {
  found <- ask_fit(fit, "recipe", language = "r", col_names = as_text(fit$col_names))
  found$arguments <- shown_options(found$arguments)
  structure(found, class = "lbm_recipe")
}

#' @rdname lbm_explore
#' @export
print.lbm_recipe <- function(x, ...) {
  choices <- if (length(x$choices) > 0) c(strwrap(x$choices, exdent = 2), "")
  writeLines(c(choices, x$code, "", strwrap(paste(x$remarks, collapse = " "))))
  invisible(x)
}

#' @rdname lbm_explore
#' @export
lbm_levels <- function(fit, progress = NULL) {
  records <- fit_records(fit)
  found <- with_progress(progress, function(monitor) call_engine("levels", records, monitor))
  lapply(found$fits, new_fit, records$data, fit$row_names, fit$col_names)
}

#' @rdname lbm_explore
#' @export
`$.lbm_fit` <- function(x, name) {
  switch(name,
    recipe = lbm_recipe(x),
    levels = lbm_levels(x),
    stability = unmarked(x$.record$explored$stability),
    NextMethod()
  )
}
