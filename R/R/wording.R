# Names and counts as text.

with_commas <- function(n) formatC(n, digits = 0, format = "f", big.mark = ",", decimal.mark = ".")

counted <- function(n, noun) paste0(with_commas(n), " ", noun, if (n != 1) "s")

# Each name on one short line, with nothing in it that a terminal would obey.
short_names <- function(names) {
  unclass(call_engine("short_names", list(names = as_text(names)))$names)
}
