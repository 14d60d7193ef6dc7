// Every call of the header, with good arguments and bad. It is built as C and as C++, under the
// address sanitizer.

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ks07xx.h"

#ifdef __cplusplus
extern "C"
#endif
size_t __sanitizer_get_current_allocated_bytes(void);

#define CHECK(claim) check(claim, #claim, __LINE__)
#define REFUSED(call, cause) CHECK((call) == -1 && strstr(ks07xx_last_error(), cause))
#define NO_RESULT(call, cause) CHECK((call) == NULL && strstr(ks07xx_last_error(), cause))

enum { IDLE = KS07XX_CS2 | KS07XX_RESETB | KS07XX_E_RD | KS07XX_RW_WR, NS = 1000 };
enum { PIXELS = KS07XX_COMS * KS07XX_SEGS };

static void check(bool holds, const char *claim, int line) {
  if (holds) return;
  fprintf(stderr, "line %d: %s (last error: %s)\n", line, claim, ks07xx_last_error());
  exit(1);
}

static uint64_t now_ps;

static void hold(ks07xx_display *lcd, uint32_t high, uint64_t ns) {
  CHECK(ks07xx_set_pins(lcd, now_ps, high, 0, 0) == 0);
  now_ps += ns * NS;
}

static void write_pins(ks07xx_display *lcd, uint32_t rs_and_byte, uint64_t strobe_ns) {
  hold(lcd, (IDLE | rs_and_byte) & ~KS07XX_RW_WR, strobe_ns);
  hold(lcd, IDLE | rs_and_byte, 300);
}

static void whole_transfers(void) {
  ks07xx_display *lcd = ks07xx_new("KS0724", NULL);
  const uint8_t set_up[] = {0xAF, 0xB1, 0x10, 0x05}, data[] = {0x04, 0x5A};
  CHECK(ks07xx_status(lcd) == 0x60);
  CHECK(ks07xx_command(lcd, set_up, sizeof set_up) == 0 && ks07xx_data(lcd, data, 2) == 0);
  CHECK(ks07xx_ram(lcd, 1, 5) == 0x04 && ks07xx_ram(lcd, 8, 131) == 0);
  CHECK(ks07xx_command(lcd, set_up + 3, 1) == 0 && ks07xx_read(lcd) >= 0);
  CHECK(ks07xx_read(lcd) == 0x04);
  CHECK(ks07xx_read(lcd) == 0x5A);

  double *shares = (double *)malloc(PIXELS * sizeof(double));
  CHECK(ks07xx_picture(lcd, shares, PIXELS) == 0);
  CHECK(shares[10 * KS07XX_SEGS + 5] == 1 && shares[9 * KS07XX_SEGS + 5] == 0);
  REFUSED(ks07xx_picture(lcd, shares, PIXELS - 1), "needs room for 8580");
  free(shares);

  const ks07xx_finding *found;
  int count = ks07xx_warnings(lcd, &found), power_off = 0;
  for (int index = 0; index < count; index++) {
    power_off += !strcmp(found[index].code, "power-off") && strstr(found[index].text, "fix: ");
  }
  CHECK(power_off == 1 && ks07xx_errors(lcd) == 0);
  CHECK(ks07xx_save_png(lcd, "api.png") == 0);

  CHECK(ks07xx_set_reset(lcd, true) == 0 && ks07xx_status(lcd) == 0xF0);
  REFUSED(ks07xx_read(lcd), "BUS-10");
  CHECK(ks07xx_set_reset(lcd, false) == 0 && ks07xx_status(lcd) == 0x60);
  ks07xx_free(lcd);
}

static void pins(void) {
  ks07xx_display *lcd = ks07xx_new("ks0724", "bus=8080 supply=3");
  now_ps = 0;
  hold(lcd, IDLE, 100);
  write_pins(lcd, 0xAF, 60);
  CHECK(ks07xx_errors(lcd) == 0 && !*ks07xx_news(lcd));
  write_pins(lcd, KS07XX_RS | 0x33, 59);
  CHECK(ks07xx_ram(lcd, 0, 0) == 0x33);

  uint8_t byte;
  uint64_t start_ps = now_ps, until_ps;
  hold(lcd, IDLE & ~KS07XX_E_RD, 140);
  CHECK(ks07xx_db(lcd, start_ps, &byte, &until_ps) == KS07XX_UNKNOWN && until_ps == now_ps);
  CHECK(ks07xx_db(lcd, now_ps, &byte, &until_ps) == KS07XX_VALID && byte == 0x40 && !until_ps);
  hold(lcd, IDLE, 100);
  CHECK(ks07xx_db(lcd, now_ps, NULL, NULL) == KS07XX_RELEASED);

  const ks07xx_finding *found;
  CHECK(ks07xx_errors(lcd) == 1 && ks07xx_violations(lcd, &found) == 1);
  CHECK(!strcmp(found->code, "AC-3") && found->time_ps == 519 * NS);
  CHECK(!strcmp(ks07xx_news(lcd), "violation[AC-3] at 0.000000519 s: write strobe width is 59 ns; "
                                  "the minimum is 60 ns\n"));
  CHECK(strstr(ks07xx_report(lcd), "ks0724: 3 transfers, 1 error, "));
  REFUSED(ks07xx_set_pins(lcd, 0, IDLE, 0, 0), "is before");
  REFUSED(ks07xx_db(lcd, UINT64_MAX, NULL, NULL), "past the limit");
  REFUSED(ks07xx_set_pins(lcd, now_ps, UINT32_MAX, 0, 0), "are not pins");
  ks07xx_free(lcd);
}

static void bad_arguments(void) {
  const uint8_t byte = 0;
  double share;
  const char *no_display = "the display is NULL";
  NO_RESULT(ks07xx_new(NULL, NULL), "the part is NULL");
  NO_RESULT(ks07xx_new("hd44780", NULL), "the choices are ks0713");
  NO_RESULT(ks07xx_new("\xff", NULL), "not UTF-8");
  NO_RESULT(ks07xx_new("ks0724", "bus=i2c"), "unknown bus");
  NO_RESULT(ks07xx_news(NULL), no_display);
  NO_RESULT(ks07xx_report(NULL), no_display);
  REFUSED(ks07xx_set_pins(NULL, 0, 0, 0, 0), no_display);
  REFUSED(ks07xx_db(NULL, 0, NULL, NULL), no_display);
  REFUSED(ks07xx_command(NULL, &byte, 1), no_display);
  REFUSED(ks07xx_data(NULL, &byte, 1), no_display);
  REFUSED(ks07xx_read(NULL), no_display);
  REFUSED(ks07xx_status(NULL), no_display);
  REFUSED(ks07xx_set_reset(NULL, true), no_display);
  REFUSED(ks07xx_ram(NULL, 0, 0), no_display);
  REFUSED(ks07xx_picture(NULL, &share, 1), no_display);
  REFUSED(ks07xx_save_png(NULL, "api.png"), no_display);
  REFUSED(ks07xx_errors(NULL), no_display);
  REFUSED(ks07xx_violations(NULL, NULL), no_display);
  REFUSED(ks07xx_warnings(NULL, NULL), no_display);
  ks07xx_free(NULL);

  ks07xx_display *lcd = ks07xx_new("ks0724", "bus=serial");
  CHECK(ks07xx_data(lcd, NULL, 0) == 0);
  REFUSED(ks07xx_data(lcd, NULL, 1), "the bytes are NULL");
  REFUSED(ks07xx_command(lcd, &byte, (size_t)-1), "the count is negative");
  REFUSED(ks07xx_status(lcd), "BUS-7");
  REFUSED(ks07xx_ram(lcd, 9, 0), "no byte 0 of page 9");
  REFUSED(ks07xx_ram(lcd, 0, 132), "no byte 132 of page 0");
  REFUSED(ks07xx_picture(lcd, NULL, PIXELS), "the shares are NULL");
  REFUSED(ks07xx_save_png(lcd, NULL), "the path is NULL");
  REFUSED(ks07xx_save_png(lcd, "absent/api.png"), "absent/api.png");
  CHECK(strstr(ks07xx_report(lcd), "0 transfers"));
  ks07xx_free(lcd);
}

// Arbitrary bytes with strobes that are often too short, so that every list is under pressure.
static size_t memory_after(ks07xx_display *lcd, uint32_t writes) {
  for (uint32_t count = 0; count < writes; count++) {
    uint32_t bits = count * 2654435761u >> 16;
    write_pins(lcd, bits & (KS07XX_DB | KS07XX_RS), 50 + bits % 20);
    CHECK(ks07xx_news(lcd) && ks07xx_data(lcd, (const uint8_t *)&bits, 1) == 0);
  }
  return __sanitizer_get_current_allocated_bytes();
}

static void flat_memory(void) {
  ks07xx_display *lcd = ks07xx_new("ks0724", NULL);
  // The diagnoses keep the first edges, up to a limit that this passes.
  size_t filled = memory_after(lcd, 300000), later = memory_after(lcd, 100000);
  CHECK(filled > 0 && later <= filled && ks07xx_errors(lcd) > 100000);
  ks07xx_free(lcd);
}

int main(int count, char **arguments) {
  if (count > 1 && !strcmp(arguments[1], "memory")) {
    flat_memory();
  } else {
    whole_transfers();
    pins();
    bad_arguments();
  }
  puts("all checks hold");
  return 0;
}
