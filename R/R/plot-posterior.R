#' Plot the sampler's result
#'
#' @inheritParams plot.lbm_fit
#' @param x A result of [lbm_sample()].
#' @param kind `"posterior"`: the probability of each pair (K, G). `"trace"`: each chain's draws.
#' @param of What `"trace"` follows: `"icl"`, `"n_row_clusters"` or `"n_col_clusters"`.
#' @return `x`, invisibly.
#' @examples
#' planted <- lbm_simulate(c(30, 20), means = rbind(c(0.8, 0.2), c(0.2, 0.8)), seed = 1)
#' posterior <- lbm_sample(planted$y, iterations = 3000, burn_in = 500, seed = 1)
#' plot(posterior)
#' plot(posterior, "trace", of = "n_row_clusters")
#' @export
plot.lbm_posterior <- function(x, kind = "posterior", of = "icl", main = NULL, ...) {
  check_choice(of, "of", names(traced))
  painters <- list(posterior = plot_sizes, trace = function(x) plot_chains(x, of))
  draw(x, painters, kind, main, ...)
}

traced <- c(icl = "ICL", n_row_clusters = "K", n_col_clusters = "G")

plot_sizes <- function(posterior) {
  pairs <- posterior$n_clusters_posterior
  k <- seq(max(pairs$n_row_clusters), min(pairs$n_row_clusters))
  g <- seq(min(pairs$n_col_clusters), max(pairs$n_col_clusters))
  at <- cbind(match(pairs$n_row_clusters, k), match(pairs$n_col_clusters, g))
  probabilities <- replace(matrix(0, length(k), length(g)), at, pairs$probability)
  axis <- function(title, sizes) {
    grid_axis(title, seq(0, 1, length.out = length(sizes) + 1), labels = as.character(sizes))
  }
  top <- max(probabilities)
  write_shares <- function() {
    graphics::text(
      (at[, 2] - 0.5) / length(g), 1 - (at[, 1] - 0.5) / length(k),
      ifelse(pairs$probability < 0.005, "<0.01", sprintf("%.2f", pairs$probability)),
      col = ifelse(pairs$probability > 0.45 * top, "white", "black"), cex = small_text
    )
  }
  scale <- unmarked(call_engine("probability_scale", list(top = top)))
  draw_grid(
    probabilities, scale, axis("row clusters, K", k), axis("column clusters, G", g),
    overlay = if (max(length(k), length(g)) <= 12) write_shares
  )
  "Posterior of the numbers of clusters"
}

plot_chains <- function(posterior, of) {
  trace <- posterior$trace
  chains <- split(trace, trace$chain)
  colours <- rep_len(distinct_colours, length(chains))
  limits <- range(trace[[of]])
  graphics::plot(
    range(trace$iteration), limits + c(0, 0.1 * diff(limits)),
    type = "n", xlab = "iteration", ylab = traced[[of]]
  )
  for (i in seq_along(chains)) {
    faint <- grDevices::adjustcolor(colours[i], 0.6)
    graphics::lines(chains[[i]]$iteration, chains[[i]][[of]], col = faint, lwd = 0.6)
  }
  if (length(chains) <= length(distinct_colours)) {
    graphics::legend(
      "top", paste("chain", names(chains)),
      col = colours, lwd = 2, horiz = TRUE, bty = "n", cex = small_text
    )
  }
  sprintf("R-hat %.3f, effective sample size %.0f", posterior$r_hat[[of]], posterior$ess[[of]])
}
