/* The firmware under test: a write-only driver for a two-line HD44780 module on a 4-bit bus, with
 * R/W tied low. It knows nothing of the model. */
#ifndef DRIVER_H
#define DRIVER_H

#include <stdbool.h>
#include <stdint.h>

/* The hooks, which a board's code or a test supplies at link time. */
void board_set_pins(bool rs, bool e, uint8_t db7_4);
void board_delay_us(unsigned us);

typedef struct {
    unsigned instruction_us, clear_us; /* how long to wait after each */
} display;

void display_start(const display *lcd);
void display_print(const display *lcd, unsigned line, const char *text);

#endif
