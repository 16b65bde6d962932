/* What the parts of the HD66732 model ask of each other. */
#ifndef HD66732_INTERNAL_H
#define HD66732_INTERNAL_H

#include <lcd/hd66732.h>

#include "registers.h"

enum { IM_INTERFACE = 0x06, IM_0 = 0x01 };

enum {
    BYTE_BITS = 8,
    SLOT_DOTS = 6,
    RASTERS_PER_LINE = 13,
    LAST_RASTER = RASTERS_PER_LINE - 1,
    BLINK_FRAMES = 64,
};

static inline bool is_serial(const hd66732_inputs *pins) {
    return (pins->im & IM_INTERFACE) == HD66732_IM_SERIAL;
}

static inline bool in_sleep_or_standby(const hd66732 *chip) {
    return chip->r[R5] & (R5_SLP | R5_STB);
}

static inline bool is_driving(const hd66732 *chip) {
    return (chip->r[R9] & (R9_DC | R9_DS)) && !in_sleep_or_standby(chip);
}

/* host.c: the parallel buses and the serial interface */

typedef enum { NO_ACCESS, INDEX_WRITE, REGISTER_WRITE, DATA_READ } host_operation;

typedef struct {
    host_operation operation;
    uint8_t data;
} host_access;

/* Follows the host's pins for one step and drives DB and SDA. Returns the access that they ask for,
 * unless there is none or it is lost. */
host_access hd66732_host_step(hd66732 *chip, const hd66732_inputs *pins);

/* instructions.c: the registers and what the host does to them */

static inline bool is_busy(const hd66732 *chip, const hd66732_inputs *pins) {
    return !pins->reset_n || chip->clear_clocks > 0;
}

void hd66732_execute(hd66732 *chip, host_access access);
void hd66732_reset_registers(hd66732 *chip);
void hd66732_begin_clear(hd66732 *chip);
void hd66732_advance_clear(hd66732 *chip);

/* ram.c: AC as an address in the RAM that RM1/0 selects */

uint8_t hd66732_read_ram(hd66732 *chip);
void hd66732_write_ram(hd66732 *chip, uint8_t data);
void hd66732_step_ac(hd66732 *chip);

/* dots.c: from the RAMs and the font to a slot's six dots, of which bit 5 is the leftmost */

void hd66732_fetch_character(hd66732 *chip);
unsigned hd66732_character_row_dots(const hd66732 *chip);
unsigned hd66732_icon_row_dots(const hd66732 *chip);

/* scan.c: frames, rows and slots, and the LCD drivers */

void hd66732_scan_power_on(hd66732 *chip);
void hd66732_scan_tick(hd66732 *chip);
void hd66732_scan_tock(hd66732 *chip);
void hd66732_clear_drivers(hd66732 *chip);

/* keys.c: the key scan */

void hd66732_scan_keys(hd66732 *chip, const hd66732_inputs *pins);
void hd66732_drive_key_pins(hd66732 *chip, const hd66732_inputs *pins);

#endif
