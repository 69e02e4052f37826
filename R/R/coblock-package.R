#' @keywords internal
#' @useDynLib coblock, .registration = TRUE, .fixes = "C_"
"_PACKAGE"

#' Votes in the US House of Representatives, 1984
#'
#' How the 435 members voted on 16 key issues.
#'
#' @format A list with:
#' \describe{
#'   \item{`votes`}{A data frame of factors: `"y"`, `"n"`, or `NA` for no position.}
#'   \item{`party`}{A factor: `"democrat"` or `"republican"`.}
#'   \item{`y`}{A data frame with 1 for `"y"` and 0 for everything else, as Wyse, Friel and Latouche
#'     analyse it.}
#' }
#' @source Congressional Quarterly Almanac 1984, compiled by Jeff Schlimmer for the UCI Machine
#'   Learning Repository ("Congressional Voting Records"), under the licence CC BY 4.0.
#' @examples
#' table(house_votes$party, house_votes$votes$physician_fee_freeze, useNA = "ifany")
#' @name house_votes
#' @docType data
#' @usage house_votes
#' @keywords datasets
NULL
