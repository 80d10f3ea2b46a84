// SPDX-License-Identifier: GPL-3.0-or-later
// Finds the holders that libraries fill with secrets, or that they are given as secrets or as something else.
#include "evidence.h"
#include "policy/spelling.h"

enum { PAM_AUTHTOK = 6, PAM_OLDAUTHTOK = 7 };

typedef enum role { GIVES, GIVES_AS_PAM_ITEM, TAKES, TAKES_OTHER } role;

typedef struct origin {
  const char *function; // a pattern
  uint32_t position;    // 0 for the result
  role role;
  const char *what;
} origin;

static const origin origins[] = {
    {"getpass", 0, GIVES, "a password"},
    {"getpassphrase", 0, GIVES, "a password"},
    {"readpassphrase", 2, GIVES, "a password"},
    {"EVP_read_pw_string*", 1, GIVES, "a password"},
    {"UI_UTIL_read_pw*", 1, GIVES, "a password"},
    {"pam_get_authtok", 3, GIVES, "a password"},
    {"pam_get_authtok_*", 2, GIVES, "a password"},
    {"pam_get_item", 3, GIVES_AS_PAM_ITEM, "a password"},
    {"PEM_read_*PrivateKey*", 0, GIVES, "a private key"},
    {"d2i_*PrivateKey*", 0, GIVES, "a private key"},
    {"ENGINE_load_private_key", 0, GIVES, "a private key"},
    {"crypto_*_keypair", 2, GIVES, "a private key"},
    {"crypto_*_keygen", 1, GIVES, "a key"},
    {"crypt", 1, TAKES, "a password"},
    {"crypt_r*", 1, TAKES, "a password"},
    {"PKCS5_PBKDF2_HMAC*", 1, TAKES, "a password"},
    {"gcry_kdf_derive", 1, TAKES, "a password"},
    {"crypto_pwhash", 3, TAKES, "a password"},
    {"crypto_pwhash_str*", 2, TAKES, "a password"},
    {"open", 1, TAKES_OTHER, "a file's name"},
    {"fopen", 1, TAKES_OTHER, "a file's name"},
    {"stat", 1, TAKES_OTHER, "a file's name"},
    {"access", 1, TAKES_OTHER, "a file's name"},
    {"chdir", 1, TAKES_OTHER, "a folder's name"},
    {"getpw*_r", 3, TAKES_OTHER, "room for an account's entry"},
    {"getcwd", 1, TAKES_OTHER, "a folder's name"},
};

static const struct {
  const char *directive;
  ifc_belief belief;
  const char *reason;
} system_fields[] = {
    {"field spwd.sp_pwdp", IFC_BELIEF_LIKELY, "a password's hash from the shadow file"},
    {"field passwd.pw_passwd", IFC_BELIEF_DOUBTFUL, "only 'x' on a system with a shadow file"},
    {"field group.gr_passwd", IFC_BELIEF_DOUBTFUL, "only 'x' on a system with a shadow file"},
};

static uint32_t holder_in_call(const ifc_copies *copies, const ifc_call *call, const origin *known) {
  if (!known->position)
    return call->callee;
  if (known->position > call->count)
    return 0;
  const ifc_argument *arguments = &copies->arguments.items[call->first];
  if (known->role == GIVES_AS_PAM_ITEM && arguments[1].constant != PAM_AUTHTOK &&
      arguments[1].constant != PAM_OLDAUTHTOK)
    return 0;
  return known->role == GIVES ? arguments[known->position - 1].memory : arguments[known->position - 1].holder;
}

static void judge_call(const ifc_copies *copies, const ifc_call *call, const origin *known,
                       const char *callee) {
  ifc_holders *holders = copies->holders;
  ifc_holder *holder = &holders->all.items[holder_in_call(copies, call, known)];
  bool is_other = known->role == TAKES_OTHER;
  if (holder->kind == IFC_HOLDER_TEMPORARY || holder->belief == IFC_BELIEF_LABELLED ||
      (is_other && !holder->belief) ||
      ifc_type_resolved(holders->program, holder->type)->kind == IFC_TYPE_INTEGER)
    return;
  holder->belief = is_other ? IFC_BELIEF_DOUBTFUL : IFC_BELIEF_LIKELY;
  holder->position = call->position;
  if (!known->position)
    holder->reason = known->what;
  else if (known->role < TAKES)
    holder->reason = ifc_arena_format(&holders->storage, "gets %s from '%s'", known->what, callee);
  else
    holder->reason = ifc_arena_format(&holders->storage, "given to '%s' as %s", callee, known->what);
}

// The origin + 1 for each function that is one.
static uint8_t *find_origins(const ifc_program *program) {
  uint8_t *found = ifc_allocate(program->symbols.count, 1);
  for (uint32_t i = 1; i < program->symbols.count; i++) {
    const ifc_symbol *symbol = &program->symbols.items[i];
    // A pattern could match the program's own functions by chance.
    for (size_t j = 0; symbol->kind == IFC_SYMBOL_FUNCTION && j < sizeof origins / sizeof *origins; j++)
      if ((!symbol->body || !ifc_has_wildcard(origins[j].function)) &&
          ifc_pattern_matches(origins[j].function, ifc_name_text(&program->names, symbol->name)))
        found[i] = (uint8_t)(j + 1);
  }
  return found;
}

void ifc_judge_by_origin(const ifc_copies *copies) {
  ifc_holders *holders = copies->holders;
  const ifc_program *program = holders->program;
  uint8_t *found = find_origins(program);
  IFC_EACH (call, copies->calls)
    if (found[call->callee])
      judge_call(copies, call, &origins[found[call->callee] - 1],
                 ifc_name_text(&program->names, program->symbols.items[call->callee].name));
  ifc_release(found);
  for (size_t i = 0; i < sizeof system_fields / sizeof *system_fields; i++) {
    uint32_t field =
        ifc_map_get(&holders->fields, ifc_name_of(&holders->field_names, system_fields[i].directive));
    if (field && holders->all.items[field].belief != IFC_BELIEF_LABELLED) {
      holders->all.items[field].belief = system_fields[i].belief;
      holders->all.items[field].reason = system_fields[i].reason;
    }
  }
}
