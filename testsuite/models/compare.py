# SPDX-License-Identifier: GPL-3.0-or-later
"""Compare the built-in models with the declarations of their functions. The argument is the look-up tool."""
import re
import subprocess
import sys
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from fnmatch import filter as matching

import declarations
from declarations import Signature

MODELS = declarations.HERE.parent.parent / "attrs" / "models"
# GCC makes calls of these itself, and keeps their types out of its table.
UNLISTED = {"__builtin_stack_save", "__builtin_stack_restore", "__builtin_setjmp_setup",
            "__builtin_setjmp_receiver", "__builtin_nonlocal_goto", "__builtin_alloca_with_align",
            "__builtin_alloca_with_align_and_max"}
# Parameters on which nothing but a crash, the order among threads or an allocation's address depends.
IDLE = {"room", "level", "order", "failure_order", "weak", "alignment", "limit"}
IDLE_IN = {
    "__builtin_???_overflow_p": {"type"}, "__builtin_nonlocal_goto": {"frame"},
    "__builtin_setjmp_receiver": {"label"}, "__builtin_setjmp_setup": {"label"},
    "__builtin_stack_restore": {"top"}, "__atomic_feraiseexcept": {"exceptions"},
    "iconv_close": {"converter"}, "regerror": {"compiled"},
}
POINTER = re.compile(r"\*|PTR|STRING|_t\b|SOCKADDR_ARG|va_list|ENTRY")


@dataclass
class Model:
    name: str
    parameters: list[str]
    clauses: str


def read_models(files: str = "*.ifc") -> list[Model]:
    text = re.sub(r"#.*", "", "".join(path.read_text() for path in sorted(MODELS.glob(files))))
    found = re.findall(r"^model ([^(]*)\(([^)]*)\)(.*)", re.sub(r"(?<=[;,:])\s*\n", " ", text), re.M)
    return [Model(name, re.findall(r"\w+", parameters), clauses)
            for names, parameters, clauses in found for name in declarations.split_list(names)]


def look_up(names: Iterable[str]) -> dict[str, tuple[int, bool]]:
    answer = subprocess.run([sys.argv[1]], input="\n".join(names), stdout=subprocess.PIPE, text=True,
                            check=True)
    return {name: (int(count), variadic == "1")
            for name, count, variadic in map(str.split, answer.stdout.splitlines())}


def check(claim: str, cases: dict[str, bool]) -> None:
    faults = sorted(case for case, holds in cases.items() if not holds)
    print(f"{'PASS' if cases and not faults else 'FAIL'}: {claim}")
    print(f"  {len(cases)} cases", *faults, sep="\n  not for ")


def misread(model: Model, found: Signature) -> list[str]:
    """The parameters that the model reads through, though they are no pointers."""
    return [name for name, kind in zip(model.parameters, found.parameters) if not POINTER.search(kind)
            and re.search(rf"(?<!\w)(\*{name}\b|{name}[\[+])", model.clauses)]


def miswritten(model: Model, found: Signature) -> list[str]:
    """The parameters that the model writes through, though they lead to constants."""
    return [name for name, kind in zip(model.parameters, found.parameters)
            if re.fullmatch(r"const [\w ]*\*", kind)
            and re.search(rf"[:;] *(copy )?(\*{name}|{name}\[[^]]*\]) *(<-|<~|=|,)", model.clauses)]


def clause_set(model: Model) -> set[str]:
    return set(re.sub(r"\s|^:", "", model.clauses).split(";"))


def main() -> None:
    models = read_models()
    library = declarations.library_functions()
    known = declarations.builtin_functions() | library
    modelled = look_up(known)

    def functions(model: Model) -> list[str]:
        if re.search(r"[*?]", model.name):
            return matching(known, model.name)
        return [name for name in (model.name, f"__builtin_{model.name}") if name in known]

    check("no function has two models",
          {name: count == 1 for name, count in Counter(model.name for model in models).items()})
    # Only glibc 2.43 and GCC 16 have all of c23.ifc.
    is_recent = {"umaxabs", "__builtin_umaxabs"} <= set(known)
    absent = set() if is_recent else {model.name for model in read_models("c23.ifc")}
    check("each model is for a function that exists",
          {model.name: bool(functions(model)) for model in models if model.name not in UNLISTED | absent})
    check("look-up finds each model", {
        name: name in modelled and modelled[name][0] == len(model.parameters)
        for model in models for name in functions(model)})
    check("a model has as many parameters as each function that it answers for", {
        f"{name}: {found}": shape == (len(found.parameters), found.variadic)
        for name, shape in modelled.items() if (found := known[name])})
    check("each parameter plays a part", {
        f"{model.name}: {name}": bool(re.search(rf"(?<![\w$@]){name}\b", model.clauses)) for model in models
        for name in set(model.parameters) - IDLE - IDLE_IN.get(model.name, set())})
    for claim, faults in (("only pointers are followed", misread), ("no constant is written", miswritten)):
        check(claim, {model.name: not faults(model, library[model.name])
                      for model in models if model.name in library})

    by_name = {model.name: model for model in models}
    check("a _chk function has the clauses of its plain twin", {
        name: clause_set(model) == clause_set(by_name[twin]) for name, model in by_name.items()
        if name.endswith("_chk") and (twin := re.sub(r"^__|(_unlocked|64)?_chk$", "", name)) in by_name})

    def covers(claim: str, names: set[str]) -> None:
        found = look_up(names)
        check(claim, {name: name in found for name in names})

    exported = declarations.exported_functions()
    covers("each function of ISO C17 has a model", declarations.iso_functions())
    covers("each _chk function has a model", {name for name in {*exported, *known} if name.endswith("_chk")})
    covers("each _unlocked function has a model", {name for name in library if name.endswith("_unlocked")})
    covers("each __isoc99_ function has a model", set(matching(exported, "__isoc99_*")))
    covers("the 64 twin of a function with a model has one",
           {name for name in library if re.search(r"(?<!f)64", name) and name.replace("64", "") in modelled})
    covers("each atomic built-in of a given size has a model",
           {name for name in known if re.fullmatch(r"__(atomic|sync)_\w+_\d+", name)})


if __name__ == "__main__":
    main()
