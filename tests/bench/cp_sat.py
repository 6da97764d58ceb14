"""Gives a model from `coverlab export --format lp` to CP-SAT, and prints the status and the seconds in the solver."""

import re
import sys

from ortools.sat.python import cp_model


def main(path: str, limit: float) -> None:
    with open(path, encoding="utf-8") as file:
        rows, names = file.read().split("Subject To\n")[1].split("Binary\n")
    model = cp_model.CpModel()
    variables = {name: model.new_bool_var(name) for name in ["zero", *names.split()[:-1]]}
    for terms, relation, bound in re.findall(r": ([^<>=]*)([<>]?=) (\d+)", rows):
        total = cp_model.LinearExpr.sum([variables[name] for name in terms.replace("+", " ").split()])
        model.add({"<=": total <= int(bound), ">=": total >= int(bound), "=": total == int(bound)}[relation])
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = limit
    print(solver.status_name(solver.solve(model)), solver.wall_time)


main(sys.argv[1], float(sys.argv[2]))
