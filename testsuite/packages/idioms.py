# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes random functions from the idioms of constant-time code, and a program that runs them."""
import random
from dataclasses import dataclass

PRELUDE = """\
#include <ifc.h>
#include <stddef.h>
#include <stdint.h>
#define SECRET IFC_LABEL("key")
struct state { uint32_t length; uint32_t words[8] SECRET; uint32_t rounds; uint64_t carry SECRET; };
static inline uint32_t load32(const uint8_t *p) {
  return p[0] | p[1] << 8 | p[2] << 16 | (uint32_t)p[3] << 24;
}
"""
# T is the unsigned type, S the signed one, W one twice as wide, and B the number of bits.
HELPERS = """\
static inline {T} barrier{B}({T} x) {{ __asm__("" : "+r"(x)); return x; }}
static inline {T} top{B}({T} x) {{ return -({T})(x >> ({B} - 1)); }}
static inline {T} is_zero{B}({T} x) {{ return top{B}(~x & (x - 1)); }}
static inline {T} less{B}({T} x, {T} y) {{ return top{B}(x ^ ((x ^ y) | ((x - y) ^ y))); }}
static inline {T} choose{B}({T} mask, {T} x, {T} y) {{ return (mask & x) | (~mask & y); }}
"""
EXPRESSIONS = (
    "{a} + {b}", "{a} ^ {b}", "{a} * ({b} | 1)", "({T})({a} << 3) | {a} >> ({B} - 3)", "{a} - {b}",
    "-({T})({a} < {b})", "-({T})({a} == {b}) & {c}", "-({T})(({S}){a} >= ({S}){b}) ^ {c}",
    "({T})({a} != 0) + {b}", "{a} ^ (({a} ^ {b}) & -({T})({c} & 1))", "{a} * ({c} & 1) + {b} * (~{c} & 1)",
    "({T})!{a} * {b}", "choose{B}(less{B}({a}, {b}), {a}, {c})", "choose{B}(is_zero{B}({a}), {b}, {c})",
    "choose{B}(-({T})({a} > {b}), {b}, {c})", "choose{B}(barrier{B}(-({T})({a} > 9)), {b}, {c})",
    "{a} > {b} ? {a} : {b}", "({a} ^ top{B}({a})) - top{B}({a})", "{a} + {b} + (({T})({a} + {b}) < {a})",
    "({T})(({S}){a} / 8)", "({T})(({S}){a} % 16)", "{a} / 4 + {b} % 32", "{a} << ({b} & ({B} - 1))",
    "{a} >> ({b} & ({B} - 1))", "({T})((({W}){a} * {b}) >> ({B} - 1))",
    "-({T})((({W}){a} * {b}) < (({W}){c} * {a}))", "({T})((({W}){a} * {b}) >> ({c} & {B}))",
    "({T})(int32_t)((double){a} * 0x1p-40)", "({T})(uint64_t)((double)(uint32_t){a} * 3)",
    "({T})__builtin_popcountll({a})", "({T})__builtin_clzll({a} | 1)", "({T})__builtin_ctzll({a} | 256)",
    "({T})__builtin_ffsll({a})", "({T})__builtin_bswap64({a})",
    "({T})__builtin_add_overflow({a}, {b}, &spare)", "({T})__builtin_mul_overflow({a}, {b}, &spare)",
)
# These have branches and addresses of their own, which depend on public data alone.
STATEMENTS = (
    "for (size_t i = 0; i < size; i++) {r} |= bytes[i] ^ open[i];",
    "for (size_t i = 0; i < 16; i++) {r} |= table[i] & -({T})(i == ({a} & 15));",
    "for (size_t i = 0; i < size; i++) {r} |= table[i] & is_zero{B}(({T})(i - {a}));",
    "for (size_t i = 0; i < size; i++) {r} += bytes[i] & -({T})(i < {a});",
    "for (size_t i = 0; i < size; i++) bytes[i] = choose{B}(-({T})({a} != {b}), bytes[i], open[i]);",
    "for (size_t i = 0; i < size; i++) table[i] ^= (table[i] ^ table[i + 32]) & -({T})({a} & 1);",
    "for (size_t i = 0; i < size; i++) table[i] = table[i] * ({T})({a} > 7) + {b};",
    "for (uint32_t i = 0; i < state->rounds; i++) state->words[i & 7] += {a} + state->length;",
    "for (uint32_t i = load32(open) & 7; i; i--) {r} += load32(bytes + i);",
    "if (state->length > 3) state->carry += {a}; else {r} ^= state->carry;",
    "if (less{B}(({T})size, 9)) {r} = less{B}({a}, {b});",
    "{r} ^= table[choose{B}(is_zero{B}(open[1]), 3, 5)];",
    "{r} += ({T})(({S})size / 8) + ({T})(double)(uint64_t)state->length;",
    "{r} <<= size & ({B} - 1);",
    "if (IFC_DECLASSIFY(is_released({a} == {b}))) {r} += 1; else elsewhere();",
    "elsewhere();",
)
RUNNER = """\
#include <valgrind/memcheck.h>
void elsewhere(void) {}
int is_released(int verdict) { VALGRIND_MAKE_MEM_DEFINED(&verdict, sizeof verdict); return verdict; }
static uint64_t table[64];
static uint8_t bytes[64], open[64];
static struct state state;
int main(void) {
  for (uint64_t run = 0, seed = 1; run < 12; run++)
    for (size_t f = 0; f < sizeof functions / sizeof *functions; f++) {
      for (size_t i = 0; i < 64; i++) {
        seed = seed * 6364136223846793005u + 1442695040888963407u;
        table[i] = run % 4 == 3 ? run / 4 : seed >> run % 4 * 29;
        bytes[i] = seed >> 40;
        open[i] = seed >> 50;
      }
      state = (struct state){.length = run, .rounds = run + 1};
      VALGRIND_MAKE_MEM_UNDEFINED(table, sizeof table);
      VALGRIND_MAKE_MEM_UNDEFINED(bytes, sizeof bytes);
      VALGRIND_MAKE_MEM_UNDEFINED(state.words, sizeof state.words);
      VALGRIND_MAKE_MEM_UNDEFINED(&state.carry, sizeof state.carry);
      functions[f](table, bytes, open, run * 2 + 5, &state);
    }
}
"""
PARAMETERS = ("void *words SECRET, uint8_t *bytes SECRET, const uint8_t *open, size_t size, "
              "struct state *state")
DECLARATIONS = "void elsewhere(void);\nint is_released(int verdict SECRET);\n"


@dataclass(frozen=True)
class Idioms:
    text: str
    runner: str
    straight: set[str]  # the functions that have neither a branch nor a call in the source


def types(bits: int, has_int128: bool) -> dict[str, object]:
    wide = f"uint{2 * bits}_t" if bits < 64 else "unsigned __int128" if has_int128 else "uint64_t"
    return {"T": f"uint{bits}_t", "S": f"int{bits}_t", "W": wide, "B": bits}


def function(dice: random.Random, name: str, is_straight: bool, has_int128: bool) -> str:
    kinds = types(dice.choice((8, 16, 32, 32, 64, 64)), has_int128)
    # Many variables make spills.
    variables = [f"v{number}" for number in range(dice.choice((3, 4, 18)))]
    lines = [f"{kinds['T']} *table = words, spare;"]
    lines += [f"{kinds['T']} {variable} = table[{number}];" for number, variable in enumerate(variables)]
    # A shift by the whole width needs a wider type.
    expressions = [form for form in EXPRESSIONS if kinds["W"] != kinds["T"] or "& {B}" not in form]
    for _ in range(dice.randint(1, 6)):
        is_statement = not is_straight and dice.random() < 0.6
        form = dice.choice(STATEMENTS) if is_statement else "{r} ^= " + dice.choice(expressions) + ";"
        operands = dict(zip("abc", dice.sample(variables, 3)))
        lines.append(form.format(r=dice.choice(variables), **operands, **kinds))
    lines += [f"table[{number + 20}] = {variable};" for number, variable in enumerate(variables)]
    return f"void {name}({PARAMETERS}) {{\n" + "".join(f"  {line}\n" for line in lines) + "}\n"


def generate(seed: int, count: int, has_int128: bool) -> Idioms:
    dice = random.Random(seed)
    names = [f"idiom{number}" for number in range(count)]
    straight = set(names[::2])
    helpers = "".join(HELPERS.format(**types(bits, has_int128)) for bits in (8, 16, 32, 64))
    functions = "".join(function(dice, name, name in straight, has_int128) for name in names)
    table = f"typedef void idiom({PARAMETERS});\nidiom {', '.join(names)};\n" \
            f"static idiom *const functions[] = {{{', '.join(names)}}};\n"
    return Idioms(PRELUDE + DECLARATIONS + helpers + functions, PRELUDE + table + RUNNER, straight)
