/* A KS07xx or ST7565-class display for any bench. docs/display.md has examples.
 *
 * A call that fails returns -1 or NULL, and ks07xx_last_error() says why. A display may be used by
 * one thread at a time. Text and lists belong to the display, until the next call that gives one.
 *
 * Generated from src/lib.rs: KS07XX_WRITE_HEADER=1 cargo test -p ks07xx-c */

#ifndef KS07XX_H
#define KS07XX_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// The pins, as masks. DB0 is bit 0; on the serial bus, SCLK is DB6 and SID is DB7.
#define KS07XX_DB 255
#define KS07XX_SCLK (1 << 6)
#define KS07XX_SID (1 << 7)
#define KS07XX_CS1B (1 << 8)
#define KS07XX_CS2 (1 << 9)
#define KS07XX_RS (1 << 10)
#define KS07XX_E_RD (1 << 11)
#define KS07XX_RW_WR (1 << 12)
#define KS07XX_RESETB (1 << 13)

// The picture's rows and columns. COM 64 is the icon line.
#define KS07XX_COMS 65
#define KS07XX_SEGS 132

// The chip leaves DB alone; may drive anything, given as the inverse of the right byte; or drives the byte.
#define KS07XX_RELEASED 0
#define KS07XX_UNKNOWN 1
#define KS07XX_VALID 2

// One chip. Its memory does not grow as it runs.
typedef struct ks07xx_display ks07xx_display;

// A violation or a warning.
typedef struct {
  // A rule such as "AC-3", or a name such as "display-off".
  const char *code;
  // All of it in words.
  const char *text;
  // When it first happened.
  uint64_t time_ps;
} ks07xx_finding;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Makes a part such as "st7567", just after reset. `options` is NULL, or such as "bus=serial size=128x64".
ks07xx_display *ks07xx_new(const char *part, const char *options);

// Frees a display. NULL is ignored.
void ks07xx_free(ks07xx_display *display);

// Why this thread's last failed call failed. It lasts until the next one fails.
const char *ks07xx_last_error(void);

// Sets every pin from this time on, by the masks of those that are 1, x and z. Time may not go back.
int ks07xx_set_pins(ks07xx_display *display, uint64_t time_ps, uint32_t high, uint32_t x, uint32_t z);

// Returns KS07XX_RELEASED, _UNKNOWN or _VALID for DB at this time. Gives the byte, and the time at which
// that changes if no pin moves first, or 0 for never. Either pointer may be NULL.
int ks07xx_db(ks07xx_display *display, uint64_t time_ps, uint8_t *byte, uint64_t *until_ps);

// Writes instructions and their operands. This and the next four use no pins, and check no timing.
int ks07xx_command(ks07xx_display *display, const uint8_t *bytes, size_t count);

// Writes display data.
int ks07xx_data(ks07xx_display *display, const uint8_t *bytes, size_t count);

// Reads a byte of display data. The first read after an address is set is a dummy.
int ks07xx_read(ks07xx_display *display);

// Reads the status byte.
int ks07xx_status(ks07xx_display *display);

// Pulls RESETB low, or releases it.
int ks07xx_set_reset(ks07xx_display *display, bool low);

// Returns a byte of RAM, with no side effect. Pages are 0 to 8, each in SEG order.
int ks07xx_ram(ks07xx_display *display, uint32_t page, uint32_t index);

// Gives how lit each pixel is, from 0 to 1, at `shares[com * KS07XX_SEGS + seg]`. There is room for `count`.
int ks07xx_picture(ks07xx_display *display, double *shares, size_t count);

// Saves the glass as a PNG file.
int ks07xx_save_png(ks07xx_display *display, const char *path);

// Returns the number of errors if the run ends here.
int64_t ks07xx_errors(ks07xx_display *display);

// Gives the first 16 errors of each kind, unless `list` is NULL, and returns the list's length.
int ks07xx_violations(ks07xx_display *display, const ks07xx_finding **list);

// The same for the warnings if the run ends here.
int ks07xx_warnings(ks07xx_display *display, const ks07xx_finding **list);

// Returns a line for each new error, or "". It is cheap enough to call after every change of the pins.
const char *ks07xx_news(ks07xx_display *display);

// Returns the lines to print at the end: the errors that were not news, the warnings, and the totals.
const char *ks07xx_report(ks07xx_display *display);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* KS07XX_H */
