# Loads a script's inputs, runs it, and saves what it gives. It uses base R only. ScriptFolder.cs describes the folders.
local({
  root <- normalizePath("..")
  if (!l10n_info()[["UTF-8"]]) suppressWarnings(Sys.setlocale("LC_CTYPE", "C.UTF-8"))

  read_given <- function(name) {
    connection <- file(file.path(root, "given", paste0(name, ".csv")), "r")
    on.exit(close(connection))
    read <- function(what, ...) {
      scan(connection, what, sep = ",", quote = "\"", na.strings = "", quiet = TRUE, encoding = "UTF-8", ...)
    }
    headings <- read("", nlines = 1)
    types <- read("", nlines = 1)
    columns <- read(lapply(types, function(type) if (type == "text") "" else 0), blank.lines.skip = FALSE)
    for (i in which(types == "integer")) {
      if (all(abs(columns[[i]]) <= .Machine$integer.max, na.rm = TRUE)) columns[[i]] <- as.integer(columns[[i]])
    }
    data.frame(stats::setNames(columns, headings), check.names = FALSE, stringsAsFactors = FALSE)
  }

  json_text <- function(text) {
    text <- gsub("([\"\\\\])", "\\\\\\1", enc2utf8(text))
    for (code in 1:31) text <- gsub(intToUtf8(code), sprintf("\\u%04x", code), text, fixed = TRUE)
    sprintf("\"%s\"", text)
  }

  json_column <- function(name, values) {
    if (inherits(values, "POSIXt")) values <- format(values, "%Y-%m-%d %H:%M:%S")
    if (inherits(values, "difftime")) values <- as.double(values)
    if (is.list(values) || NCOL(values) > 1) stop("The column \"", name, "\" holds a list or a matrix.", call. = FALSE)
    if (is.numeric(values) || is.logical(values)) {
      type <- if (is.double(values)) "real" else "integer"
      cells <- sprintf("%.17g", as.double(values))
      cells[is.infinite(values)] <- json_text(cells[is.infinite(values)])
    } else {
      type <- "text"
      cells <- json_text(as.character(values))
    }
    cells[is.na(values)] <- "null"
    sprintf("{\"name\":%s,\"type\":\"%s\",\"cells\":[%s]}", json_text(name), type, paste(cells, collapse = ","))
  }

  save_table <- function(file, table) {
    columns <- unlist(Map(json_column, names(table), table))
    writeLines(paste0("[", paste(columns, collapse = ","), "]"), file.path(root, "taken", file), useBytes = TRUE)
  }

  index <- read_given("index")
  named <- function(role) index$name[index$role == role]
  load_all <- function(roles, read) {
    rows <- which(index$role %in% roles)
    stats::setNames(lapply(rows, read), index$name[rows])
  }
  read_parameter <- function(row) {
    table <- read_given(row)
    if (names(table) == "flag") as.logical(table[[1]]) else table[[1]]
  }
  declared <- function(role, name) {
    if (!name %in% named(role)) stop("Add \"", name, "\" to the stage's ", role, "s in the pipeline file.", call. = FALSE)
    match(name, named(role))
  }

  offered <- attach(NULL, name = "quadrat")
  offered$inputs <- load_all("input", read_given)
  offered$parameters <- load_all(c("parameter", "list"), read_parameter)
  offered$seed <- as.integer(named("seed"))

  offered$give_table <- function(name, table) {
    declared("table", name)
    table <- as.data.frame(table, check.names = FALSE, stringsAsFactors = FALSE)
    # Names of rows, such as the terms of a model's summary, would otherwise be lost.
    if (is.character(attr(table, "row.names")) && !all(grepl("^[0-9.]+$", rownames(table)))) {
      table <- cbind(row = rownames(table), table)
    }
    save_table(paste0("table-", name, ".json"), table)
  }

  offered$give_result <- function(name, value, sd = NA) {
    number <- declared("result", name)
    for (given in list(value, sd)) {
      is_number <- length(given) == 1 && (is.numeric(given) || is.logical(given))
      if (!is_number) stop("The result \"", name, "\" must be one number.", call. = FALSE)
    }
    save_table(paste0("result-", number, ".json"), list(value = as.double(value), sd = as.double(sd)))
  }

  # The drawing is evaluated only once the device is open. Plots of ggplot2 and lattice are drawn by printing them.
  offered$give_figure <- function(name, drawing, width = 7.2, height = 4.5) {
    declared("figure", name)
    grDevices::png(file.path(root, "taken", paste0("figure-", name, ".png")), width, height, units = "in", res = 200)
    on.exit(grDevices::dev.off())
    if (inherits(drawing, c("ggplot", "trellis"))) print(drawing)
    invisible()
  }

  warned <- character()
  keep_warning <- function(condition) {
    if (getOption("warn") >= 2) return()
    if (getOption("warn") >= 0 && length(warned) < 50) {
      warned <<- union(warned, conditionMessage(condition))
      save_table("warnings.json", list(message = warned))
    }
    tryInvokeRestart("muffleWarning")
  }

  script <- named("script")
  statements <- parse(script, keep.source = TRUE, encoding = "UTF-8")
  set.seed(offered$seed)
  for (i in seq_along(statements)) {
    report_error <- function(condition) {
      for (text in warned) message("Warning: ", text)
      call <- conditionCall(condition)
      is_own <- is.null(call) || identical(call[[1]], quote(eval))
      place <- if (is_own) "" else paste0(" in ", deparse(call)[1])
      line <- attr(statements, "srcref")[[i]][1]
      message(script, " line ", line, ": Error", place, ": ", conditionMessage(condition))
      quit(status = 1)
    }
    withCallingHandlers({
      result <- withVisible(eval(statements[[i]], globalenv()))
      if (result$visible) print(result$value)
    }, warning = keep_warning, error = report_error)
  }
})
