// SPDX-License-Identifier: GPL-3.0-or-later
// Firmware has no library to print with. Its output is a write to a device's register, at a fixed address.
// { dg-options "-ffreestanding -Wall -Wno-array-bounds" }
#include <ifc.h>
#include <stdint.h>

struct uart { volatile uint32_t status, data; };
struct cipher { volatile uint32_t start, key IFC_LABEL("A"); };
#define UART ((struct uart *)0x40001000)
#define CIPHER ((struct cipher *)0x40002000)
#define LED (*(volatile uint8_t *)0x40003000)

extern struct uart placed_by_the_linker;
static const uint32_t key[4] IFC_LABEL("A") = {1, 2, 3, 4};

void safe(void) {
  while (UART->status)
    continue;
  UART->data = 'k';
  CIPHER->start = 1;
}

void loads_a_key(uint8_t unit) {
  CIPHER->key = key[0];
  ((struct cipher *)(0x40002000 + (uintptr_t)unit * 0x100))->key = key[0];
  CIPHER->start = key[0]; // { dg-error "'key'.*ifc-explicit" }
}

void leaks(int port) {
  UART->data = key[0];                // { dg-error "'key'.*ifc-explicit" }
  UART[port].data = key[0];           // { dg-error "'key'.*ifc-explicit" }
  placed_by_the_linker.data = key[0]; // { dg-error "'key'.*ifc-explicit" }
  UART->data = CIPHER->key;           // { dg-error "'key'.*ifc-explicit" }
  if (key[1])
    LED = 1; // { dg-error "'key'.*ifc-implicit" }
}

static const uintptr_t ports[] = {0x40001000, 0x40001800};
void computed_addresses(int port) {
  uintptr_t base = 0x40001000;
  *(volatile uint32_t *)(base + 8) = 1;
  *(volatile uint32_t *)(base + 4) = key[0];   // { dg-error "'key'.*ifc-explicit" }
  ((struct uart *)ports[port])->data = key[0]; // { dg-error "'key'.*ifc-explicit" }
}

void without_volatile(int port, uint16_t page) {
  uintptr_t base = port ? 0x40001000 : 0xe0001000;
  *(uint32_t *)base = key[0];                    // { dg-error "'key'.*ifc-explicit" }
  *(uint32_t *)(base + 4) = key[0];              // { dg-error "'key'.*ifc-explicit" }
  *(uint32_t *)((uintptr_t)page << 12) = key[0]; // { dg-error "'key'.*ifc-explicit" }
  for (uintptr_t at = 0x40001000; at < 0x40001010; at += 4)
    *(uint32_t *)at = key[0]; // { dg-error "'key'.*ifc-explicit" }
}

static void write_word(uintptr_t address, uint32_t word) {
  *(uint32_t *)address = word;
}
void own_memory(uint8_t index) {
  uint32_t pages[4096], word;
  write_word((uintptr_t)&word, key[0]);
  *(uint32_t *)((uintptr_t)pages + 4 * (uintptr_t)index + 8192) = key[0];
  for (uintptr_t at = (uintptr_t)pages; at < (uintptr_t)(pages + 4096); at += 4096)
    *(volatile uint32_t *)at = key[0];
}

void wipes(void) {
  uint32_t copy = key[0];
  *(volatile uint32_t *)(uintptr_t)&copy = key[1];
}

void copies(void) {
  uint32_t words[4];
  __builtin_memcpy(words, key, sizeof words);
  UART->data = words[0]; // { dg-error "'key'.*ifc-explicit" }
}
