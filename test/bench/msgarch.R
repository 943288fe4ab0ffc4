# Times R MSGARCH on a window of returns: three regimes, GARCH-t, static transitions.
# Usage: Rscript msgarch.R WINDOW.csv    Prints the seconds of CPU.
returns <- read.csv(commandArgs(trailingOnly = TRUE)[1])[[1]]
spec <- MSGARCH::CreateSpec(
  variance.spec = list(model = "sGARCH"),
  distribution.spec = list(distribution = "std"),
  switch.spec = list(K = 3)
)
used <- system.time(MSGARCH::FitML(spec, data = returns / sd(returns), ctr = list(do.se = FALSE)))
cat(used[["user.self"]] + used[["sys.self"]])
