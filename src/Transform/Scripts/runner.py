"""Loads a script's inputs, runs it, and saves what it gives. It needs no package. ScriptFolder.cs describes the folders."""

import csv
import importlib.util
import json
import math
import numbers
import os
import random
import runpy
import shutil
import sys
import traceback
import warnings

ROOT = os.path.dirname(os.path.abspath(__file__))
CONVERTERS = {"text": str, "integer": int, "real": float}
MOST_WARNINGS = 50


def read_given(name):
    csv.field_size_limit(2**31 - 1)
    with open(os.path.join(ROOT, "given", f"{name}.csv"), encoding="utf-8", newline="") as file:
        reader = csv.reader(file)
        columns = {heading: [] for heading in next(reader)}
        converters = [CONVERTERS[kind] for kind in next(reader)]
        for row in reader:
            # A missing cell in a table of one column is an empty line.
            for cells, convert, cell in zip(columns.values(), converters, row or [""]):
                cells.append(convert(cell) if cell else None)
    return columns


INDEX = read_given("index")


def named(role):
    return [name for its_role, name in zip(INDEX["role"], INDEX["name"]) if its_role == role]


def declared(role, name):
    if name not in named(role):
        raise ValueError(f'Add "{name}" to the stage\'s {role}s in the pipeline file.')
    return named(role).index(name) + 1


def plain(cell):
    """Turns numpy's numbers into Python's, and every spelling of missing into None."""
    if hasattr(cell, "item"):
        cell = cell.item()
    is_missing = type(cell).__name__ in ("NAType", "NaTType") or (isinstance(cell, float) and math.isnan(cell))
    return None if is_missing else cell


def json_number(cell):
    if math.isinf(cell):
        return "Inf" if cell > 0 else "-Inf"
    return float(cell)


def json_column(name, values):
    cells = [plain(cell) for cell in values]
    present = [cell for cell in cells if cell is not None]
    if all(isinstance(cell, numbers.Integral) for cell in present):
        kind, convert = "integer", int
    elif all(isinstance(cell, numbers.Number) for cell in present):
        kind, convert = "real", json_number
    else:
        kind, convert = "text", str
    return {"name": str(name), "type": kind, "cells": [None if cell is None else convert(cell) for cell in cells]}


def save_table(file_name, table):
    columns = [json_column(name, values) for name, values in table.items()]
    if len({len(column["cells"]) for column in columns}) > 1:
        raise ValueError("The table's columns differ in length.")
    with open(os.path.join(ROOT, "taken", file_name), "w", encoding="utf-8") as file:
        json.dump(columns, file)


def give_table(name, table):
    """Takes a dictionary of columns, a list of rows as dictionaries, or a pandas DataFrame."""
    declared("table", name)
    if hasattr(table, "reset_index") and any(table.index.names):
        table = table.reset_index()
    if not hasattr(table, "items"):
        rows = list(table)
        headings = dict.fromkeys(heading for row in rows for heading in row)
        table = {heading: [row.get(heading) for row in rows] for heading in headings}
    save_table(f"table-{name}.json", table)


def give_result(name, value, sd=None):
    number = declared("result", name)
    if not all(given is None or isinstance(given, numbers.Number) for given in (plain(value), plain(sd))):
        raise ValueError(f'The result "{name}" must be one number.')
    save_table(f"result-{number}.json", {"value": [value], "sd": [sd]})


def give_figure(name, figure):
    """Takes a matplotlib figure, or the name of a PNG file."""
    declared("figure", name)
    path = os.path.join(ROOT, "taken", f"figure-{name}.png")
    if hasattr(figure, "savefig"):
        figure.savefig(path, format="png", dpi=200, bbox_inches="tight")
    else:
        shutil.copyfile(figure, path)


def load_given():
    inputs = {}
    parameters = {}
    for row, (role, name) in enumerate(zip(INDEX["role"], INDEX["name"]), start=1):
        if role == "input":
            inputs[name] = read_given(row)
        elif role in ("parameter", "list"):
            table = read_given(row)
            values = [bool(cell) for cell in table["flag"]] if "flag" in table else table["value"]
            parameters[name] = values if role == "list" else values[0]
    return {"inputs": inputs, "parameters": parameters}


def keep_warnings():
    warned = []

    def keep(message, *_):
        if len(warned) < MOST_WARNINGS:
            warned.append(str(message))
            save_table("warnings.json", {"message": warned})

    warnings.showwarning = keep


def main():
    script = named("script")[0]
    seed = int(named("seed")[0])
    random.seed(seed)
    if importlib.util.find_spec("numpy"):
        importlib.import_module("numpy").random.seed(seed)
    offered = dict(load_given(), seed=seed, give_table=give_table, give_result=give_result, give_figure=give_figure)
    sys.path[0] = os.path.dirname(os.path.abspath(script))
    keep_warnings()
    try:
        runpy.run_path(script, offered, "__main__")
    except Exception as error:
        # The frames above the script's own are this file's, and would only confuse.
        frame = error.__traceback__
        while frame and frame.tb_frame.f_code.co_filename != script:
            frame = frame.tb_next
        traceback.print_exception(type(error), error, frame)
        sys.exit(1)


if __name__ == "__main__":
    main()
