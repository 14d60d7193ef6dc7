#include <ks07xx.h>
#include <stdio.h>

int main(void) {
  ks07xx_display *lcd = ks07xx_new("st7567", "size=128x64");
  if (!lcd) return fprintf(stderr, "%s\n", ks07xx_last_error()), 2;

  // Your firmware's lcd_command() and lcd_data() would make these calls.
  const uint8_t set_up[] = {0xA2, 0x24, 0x81, 0x20, 0x2F, 0xAF};
  ks07xx_command(lcd, set_up, sizeof set_up);
  for (uint8_t page = 0; page < 8; page++) {
    const uint8_t address[] = {0xB0 | page, 0x10, 0x00};
    ks07xx_command(lcd, address, sizeof address);
    for (uint8_t x = 0; x < 128; x++) ks07xx_data(lcd, &x, 1);
  }

  fputs(ks07xx_report(lcd), stdout);
  bool is_right = ks07xx_ram(lcd, 7, 100) == 100 && ks07xx_warnings(lcd, NULL) == 0;
  bool is_saved = ks07xx_save_png(lcd, "screen.png") == 0;
  ks07xx_free(lcd);
  return is_right && is_saved ? 0 : 1;
}
