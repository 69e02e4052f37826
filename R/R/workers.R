# Runs "fit" or "sample" here, or spreads its runs or chains over the user's future plan.
run_command <- function(command, arguments, executor, progress) {
  if (!is.null(executor) && !isFALSE(executor)) {
    refuse("executor must be NULL, to follow future::plan(), or FALSE, to stay in this process")
  }
  with_progress(progress, function(on_progress) {
    if (is.null(executor) && has_future_plan()) {
      run_on_workers(command, arguments, on_progress)
    } else {
      call_engine(command, arguments, on_progress)
    }
  })
}

# Whoever has set a plan has loaded the package. A forked child must not use its parent's workers.
has_future_plan <- function() {
  isNamespaceLoaded("future") && !inherits(future::plan(), "sequential") &&
    !parallelly::isForkedChild()
}

run_on_workers <- function(command, arguments, on_progress) {
  plan <- call_engine(paste0("plan_", command), arguments, on_progress)
  # A lone run gains nothing from a worker, and would lose this machine's other threads.
  if (plan$tasks == 1 && is.null(plan$init)) {
    return(call_engine(command, arguments, on_progress))
  }
  job <- list(command = command, arguments = arguments, version = call_engine("version")$version)
  if (!is.null(plan$init)) job$arguments$init <- plan$init
  tasks <- seq_len(plan$tasks) - 1L

  # One future for each worker, so that the data travels once to each.
  shares <- split(tasks, tasks %% min(length(tasks), future::nbrOfWorkers()))
  limit <- options(future.globals.maxSize = getOption("future.globals.maxSize", Inf))
  on.exit(options(limit))
  futures <- lapply(shares, function(share) {
    future::future(
      quote(do.call(utils::getFromNamespace("run_tasks", "coblock"), job)),
      substitute = FALSE, globals = list(job = c(job, list(tasks = share)))
    )
  })

  results <- vector("list", length(tasks))
  for (i in seq_along(shares)) {
    results[shares[[i]] + 1L] <- future::value(futures[[i]])
    if (!is.null(on_progress)) on_progress(i / length(shares))
  }
  call_engine(paste0("collect_", command), c(arguments, list(results = results)))
}

run_tasks <- function(command, arguments, tasks, version) {
  here <- call_engine("version")$version
  if (here != version) refuse("a worker has coblock ", here, " but this session has ", version)
  lapply(tasks, function(task) call_engine(paste0(command, "_task"), c(arguments, task = task)))
}
