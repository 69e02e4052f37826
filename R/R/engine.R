# Runs one engine command. In the record that comes back, arrays of one item carry the class "AsIs".
call_engine <- function(command, arguments = list(), on_progress = NULL) {
  if (is.null(arguments[["threads"]])) arguments$threads <- threads_in_future()
  outcome <- .Call(C_call_engine, command, plain_record(arguments), on_progress)
  if (!is.null(outcome$error)) refuse(outcome$error)
  outcome$result
}

# The default threads inside a future, whose workers share a machine's cores. NULL elsewhere, which
# leaves the choice to the engine.
threads_in_future <- function() {
  # The package has no public test for this, but it sets this variable around each future.
  started <- if (isNamespaceLoaded("future")) dynGet("...future.startTime", NULL)
  if (is.null(started)) {
    return(NULL)
  }
  # availableCores() starts processes, which takes longer than most commands.
  asked_for <- list(started, getOption("mc.cores"))
  if (!identical(last_future$asked_for, asked_for)) {
    most <- call_engine("version", list(threads = 1))$default_threads
    last_future$threads <- min(most, future::availableCores())
    last_future$asked_for <- asked_for
  }
  last_future$threads
}

last_future <- new.env()

# The engine reads a vector's storage, which for a classed one need not be its values.
plain_record <- function(record) {
  for (i in seq_along(record)) {
    x <- record[[i]]
    if (is.list(x)) {
      record[[i]] <- plain_record(unclass(x))
    } else if (is.object(x) && !identical(class(x), "AsIs")) {
      record[[i]] <- as_plain(x)
    }
  }
  record
}

# A record with ordinary vectors, for presenting.
unmarked <- function(record) {
  if (is.list(record)) lapply(record, unmarked) else unclass(record)
}

# Runs a command that reads a fit.
ask_fit <- function(fit, command, ...) {
  unmarked(call_engine(command, c(fit_records(fit), list(...))))
}

fit_records <- function(fit) {
  if (!inherits(fit, "lbm_fit")) {
    refuse("fit must be the result of lbm_fit(), not ", describe(fit))
  }
  list(data = whole_data(fit), fit = fit$.record)
}

# Calls `work(on_progress)`. The bar appears only once the work has lasted a second.
with_progress <- function(progress, work) {
  if (is.null(progress)) progress <- interactive()
  check_flag(progress, "progress")
  if (!progress) {
    return(work(NULL))
  }
  started <- proc.time()[["elapsed"]]
  bar <- NULL
  on.exit(if (!is.null(bar)) close(bar))
  result <- work(function(share_done) {
    if (is.null(bar) && proc.time()[["elapsed"]] - started >= 1) {
      bar <<- utils::txtProgressBar(style = 3, file = stderr())
    }
    if (!is.null(bar)) utils::setTxtProgressBar(bar, share_done)
  })
  if (!is.null(bar)) utils::setTxtProgressBar(bar, 1)
  result
}
